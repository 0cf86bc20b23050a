#pragma once

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// lastz's G and R, in hundredths of a score unit.
struct ColinearPenalties {
    Score diagonal = 0;  // for each diagonal between two HSPs
    Score distance = 0;  // for each base of the shorter distance between them
};

/// Keeps the best chain of HSPs in each dot plot. Each starts after the last in both sequences, and a base of
/// overlap costs `match_score`. The HSPs must be in `query_order`, and stay so.
std::vector<Segment> best_colinear(std::span<const Segment> hsps, const ColinearPenalties& penalties,
                                   Score match_score, int threads);

}  // namespace orthoweave
