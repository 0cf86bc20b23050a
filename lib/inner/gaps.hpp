#pragma once

#include "lib/inner/inner.hpp"

namespace orthoweave {

/// The rectangles to search among the alignments of one dot plot, which are in `target_order`. None is empty.
std::vector<Rectangle> gaps_between(std::span<const Alignment> alignments, const Rectangle& whole,
                                    const InnerOptions& options);

}  // namespace orthoweave
