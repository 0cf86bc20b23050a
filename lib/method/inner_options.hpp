#pragma once

#include "lib/gapped/gapalign.hpp"
#include "lib/seed/seed.hpp"

namespace orthoweave {

/// Which alignments count as adjacent. inner-fill(1) describes both.
enum class InnerRule { paper, lastz };

struct InnerOptions {
    InnerRule rule = InnerRule::paper;
    SeedPattern pattern{"match7"};
    Position window = 50'000;  // flanks must be closer than this in both sequences
    Score min_score = 2200;    // of an HSP, and of an alignment
    Position close_window = 10'000;
    Score close_min_score = 2000;  // between flanks that are within the close window
    Position beyond_ends = 0;      // how far to search past an end that has no neighbour
    Position rounds = 0;           // of recursion; 0 for as long as it finds anything
    bool control = false;          // reverse the query between the flanks, and emit only what is found there
};

/// What the inner search takes over from the outer one.
struct OuterSearch {
    Scoring scoring;
    Score x_drop = 910;
    Score y_drop = 9400;
    bool self = false;
    Position thinning = SeedOptions{}.thinning;
    Position max_depth = 0;  // a target base lies in about a fifth as many searched gaps; 0 for no limit
    GapPlacement placement = GapPlacement::left;
};

}  // namespace orthoweave
