#pragma once

#include "lib/inner/inner.hpp"

namespace orthoweave {

struct InnerGap {
    Pairing pairing;
    Rectangle area;
    Score flank_score = 0;  // of the weaker alignment beside it
};

/// The rectangles to search among the alignments of one dot plot, which are in `target_order`. None is empty.
std::vector<InnerGap> gaps_between(std::span<const Alignment> alignments, const Rectangle& whole,
                                   const InnerOptions& options);

/// Between the copies of a repeat, every pair of alignments has a gap, and searching them all would take time
/// that grows with the square of the copies. So each target base has a budget, and the gaps with the best
/// flanks for their cost come first. A gap costs 1, and 1 more for every 4,096 bases of its query. This
/// removes the gaps, all of one target record, whose bases have spent their budget, and gives their number.
std::size_t keep_within_budget(std::vector<InnerGap>& gaps, double budget);

}  // namespace orthoweave
