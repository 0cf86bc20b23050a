#pragma once

#include "lib/seed/seed.hpp"

#include <vector>

namespace orthoweave {

struct Anchors {
    Strand strand = Strand::forward;
    std::vector<Block> blocks;  // in order, and without overlaps
};

/// A chain of HSPs that chance is unlikely to give, and more such chains in the gaps of that one. The minus
/// strand is chosen only if it is much the better.
Anchors find_anchors(const SequencePair& forward, const SequencePair& reverse, Strands strands, int threads);

}  // namespace orthoweave
