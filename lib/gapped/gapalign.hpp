#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

struct GappedOptions {
    Score y_drop = 9400;     // give up on paths this far below the best score seen
    Score min_score = 3000;  // weaker alignments are discarded, and bound no later one
};

/// Grows the HSPs into gapped alignments, best first, and emits those in `target_order`. An HSP whose anchor
/// lies on an accepted alignment is skipped, and no two alignments cross or share a pair of bases.
void align_hsps(const GenomePair& genomes, const Scoring& scoring, const GappedOptions& options,
                const Context& context, const Source<Segment>& hsps, const Sink<Alignment>& sink);

}  // namespace orthoweave
