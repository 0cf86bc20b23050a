#pragma once

#include "lib/stack/ancestor.hpp"

// Which columns of two sister clades are one. In the blocks, `target` counts the first's columns and `query`
// the second's.

namespace orthoweave {

/// Those that have the same guide.
std::vector<Block> pairs_by_guide(const Ancestor& first, const Ancestor& second);

/// Those of the likeliest alignment of the two ancestors, near the guides.
std::vector<Block> align_sisters(const Ancestor& first, const Ancestor& second, double min_confidence);

}  // namespace orthoweave
