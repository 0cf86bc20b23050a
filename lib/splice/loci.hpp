#pragma once

#include "lib/splice/options.hpp"

#include <vector>

namespace orthoweave {

/// A chain of HSPs that could be the exons of a transcript. Neighbours may overlap.
struct Locus {
    Pairing pairing;
    Score score = 0;
    std::vector<Block> hsps;
};

/// The chains worth aligning, best first. No HSP is in two.
std::vector<Locus> likely_loci(std::vector<Segment> hsps, const SpliceOptions& options);

}  // namespace orthoweave
