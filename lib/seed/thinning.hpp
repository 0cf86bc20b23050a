#pragma once

#include "lib/seed/word_index.hpp"

namespace orthoweave {

/// For each source, the stretches that are dense with words that are extremely frequent in both genomes:
/// words that would hit their own genome `excess` times as often as its composition has it, and at least 4 x
/// `excess` times. The first source is the target, and the rest are the query's strands. Positions are those
/// of the sources.
///
/// Whole stretches must go, not just those words. In a satellite every rarer variant of them would still hit,
/// and one hit is enough to start an alignment along the whole array.
std::vector<IntervalSet> find_overcrowded(std::span<const WordSource> sources, const WordLayout& layout,
                                          Position excess, int threads);

}  // namespace orthoweave
