#pragma once

#include "lib/seed/composition.hpp"
#include "lib/seed/seed.hpp"

namespace orthoweave {

/// The share of chance hits that may pass without slowing the search much: 1 for small inputs.
double affordable_share(const GenomePair& genomes, const SeedOptions& options, PairGc gc = {});

/// What a hit's surroundings must reach to be worth extending.
struct FilterLimits {
    static constexpr int no_flank_limit = 2 * WordLayout::flank_columns;

    /// Follows from the matrix, the threshold, the pattern's weight, the composition and the
    /// `affordable_share`; seed(1) gives the reasoning.
    static FilterLimits for_goal(const HspGoal& goal, const SeedPattern& pattern, double affordable,
                                 PairGc gc = {});

    int max_flank_penalty = no_flank_limit;  // a transition counts 1 and a transversion 2

    // The second look, on a scale where the mean match scores `match`.
    static constexpr int match = 256;
    int transition_loss = 0;
    int transversion_loss = 0;
    int min_estimate = 0;

    /// The most mismatches that a stretch of a given length can hold and be sure not to end an extension.
    std::array<std::uint8_t, SeedPattern::max_span + 1> harmless_mismatches{};
};

}  // namespace orthoweave
