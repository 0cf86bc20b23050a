#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/intervals.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// Where a gap goes if several places score the same: furthest left on the target, or where the extension
/// found it, as in lastz. `left` also pairs the runs of N that both sequences share.
enum class GapPlacement { left, found };

struct GappedOptions {
    Score y_drop = 9400;      // give up on paths this far below the best score seen
    Score min_score = 3000;   // weaker alignments are discarded, and bound no later one
    Position max_depth = 50;  // start no alignment on a target base that this many span; 0 for no limit
    bool self = false;        // the query is the target: keep to one side of each axis of symmetry
    bool to_ends = false;  // an extension that reaches the end of a sequence is not trimmed back to its best
    GapPlacement placement = GapPlacement::found;
};

/// What the limit on depth left out.
struct DepthReport {
    std::uint64_t skipped_hsps = 0;
    std::vector<Region> regions;  // of the target, in order: as deep as the limit, with an HSP skipped
};

/// Grows the HSPs into gapped alignments, best first, and emits those in `target_order`. An HSP whose anchor
/// lies on an accepted alignment is skipped, and no two alignments cross or share a pair of bases.
/// `obstacles` bound the alignments as accepted ones do, and are not emitted.
DepthReport align_hsps(const GenomePair& genomes, const Scoring& scoring, const GappedOptions& options,
                       const Context& context, const Source<Segment>& hsps, const Sink<Alignment>& sink,
                       std::span<const Alignment> obstacles = {});

}  // namespace orthoweave
