#pragma once

#include "lib/fill/gap_plot.hpp"

namespace orthoweave {

/// Continues the alignment that ends at a corner of an area, for as long as the evidence of homology rises,
/// and gives nothing unless that reaches `min_evidence` nats. It sums over all paths of a pair hidden Markov
/// model, and so follows DNA that has too many gaps for any single path to score well. The pairs are those
/// most likely to be right.
std::vector<Block> extend_flank(const SpanLetters& letters, Rectangle area, Direction direction,
                                double min_evidence);

}  // namespace orthoweave
