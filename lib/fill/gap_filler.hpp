#pragma once

#include "lib/fill/gaps.hpp"
#include "lib/fill/young_repeats.hpp"

namespace orthoweave {

/// The blocks that a chain should have over a stretch of the target, in place of its own.
struct Patch {
    Interval target;
    std::vector<Block> blocks;
};

/// What the filling of all gaps shares.
struct FillMethod {
    FillMethod(GenomePair pair, const Scoring& scoring, const FillOptions& chosen);

    /// The repeats that are too young to have an ortholog in a chain of this identity.
    Cuts young_repeats(const SpanLetters& letters, double identity) const;

    GenomePair genomes;
    FillOptions options;
    GapSearch search;
    YoungRepeats in_target;
    YoungRepeats in_query;
};

/// The share of a chain's pairs that match, from a sample of its blocks.
double identity_of(const Alignment& chain, const GenomePair& genomes);

/// Realigns a gap twice. First all its masked stretches are cut out, so that a repeat which only one lineage
/// gained stops no alignment and is not mistaken for an ortholog. In what is left only the young repeats are
/// cut out. A long gap, or the space beyond an end, is searched window by window from its anchors for as long
/// as that finds something. With a control the flanks stay as they are, and the blocks are only what chance
/// has added.
Patch fill_gap(const ChainGap& gap, const Alignment& chain, double identity, const FillMethod& method);

/// The patches are in order and do not overlap.
void apply_patches(Alignment& chain, std::span<const Patch> patches);

}  // namespace orthoweave
