#pragma once

#include <cstdint>
#include <vector>

#include "lib/core/random.hpp"
#include "lib/significance/gumbel.hpp"

namespace orthoweave {

/// One pair of short sequences, as the simulation of `gapped_gumbel` sees it.
struct PlantedSample {
    Score best_score = 0;  // of any local alignment in it
    double odds = 0;       // how much likelier the planting makes this pair than chance does
    Position columns = 0;  // the aligned pairs that were planted
};

/// Draws random sequences with an alignment planted in them, for importance sampling.
///
/// Chance gives a high score far too seldom to wait for one. So a pair hidden Markov model writes an
/// alignment that looks like a lucky one, between random flanks. The forward algorithm then sums, over every
/// way in which the model could have written the same letters, how much likelier it makes them than chance
/// does. A sample that is weighted by the inverse of those odds counts as if chance had made it at one pair
/// of positions.
class Planter {
public:
    /// Each pair of bases, and each gap, is made likelier by about e^(tilt * its score).
    Planter(const Scoring& scoring, const BaseShares& target, const BaseShares& query, double tilt);

    /// The planted length is geometric, and this is its quantile, from 0 to 1.
    PlantedSample draw(double length_quantile, Random& random);

private:
    struct Cell {
        double pair = 0;  // the forward sums of the paths that end in a pair, or in a gap in either sequence
        double target_only = 0;
        double query_only = 0;
        Score best = 0;  // and the best local scores
        Score best_target_only = 0;
    };

    /// Gives the range of the diagonals that the planted alignment uses.
    Interval plant(Position columns, Random& random);
    PlantedSample measure(Interval diagonals);

    Scoring scoring_;
    BaseShares target_shares_;
    BaseShares query_shares_;
    BaseShares planted_target_{};                // the target's base in a planted pair
    std::array<BaseShares, 4> planted_query_{};  // and the query's, given that one
    std::array<std::array<double, 4>, 4> pair_odds_{};
    double opens_ = 0;  // the chances of a gap in one given sequence after a pair, and of its going on
    double goes_on_ = 0;
    double ends_ = 0;  // the chance that a pair is the last
    Position flank_ = 0;
    Position margin_ = 0;  // the diagonals searched on each side of the planted ones

    std::vector<std::uint8_t> target_;
    std::vector<std::uint8_t> query_;
    std::vector<Cell> row_;
};

}  // namespace orthoweave
