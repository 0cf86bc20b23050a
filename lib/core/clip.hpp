#pragma once

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// The aligned pairs that lie within a window, whose query span counts along the aligned strand.
std::vector<Block> blocks_within(std::span<const Block> blocks, const Rectangle& window);

/// The part of an alignment that lies within the window, if any does. It is scored from its letters. Without
/// letters, it gets the share of the score and of the stated matches that it has of the aligned pairs.
std::optional<Alignment> clipped(const Alignment& alignment, const Rectangle& window,
                                 const AlignmentScorer& scorer, const GenomePair& genomes);

}  // namespace orthoweave
