#include "lib/seed/filter_limits.hpp"

#include <cmath>
#include <cstdlib>
#include <numeric>

namespace orthoweave {
namespace {

/// The scores of the three kinds of column, each averaged over its pairs of bases as chance has them.
struct MeanScores {
    double match = 0;
    double transition = 0;
    double transversion = 0;

    MeanScores(const Matrix& matrix, PairGc gc) {
        const auto mean_over = [&](std::initializer_list<int> changes) {
            double sum = 0;
            double weight = 0;
            for (const int change : changes) {
                for (int base = 0; base < 4; ++base) {
                    sum +=
                        gc.chance_of(base, base ^ change) * static_cast<double>(matrix[base][base ^ change]);
                    weight += gc.chance_of(base, base ^ change);
                }
            }
            return sum / weight;
        };
        match = mean_over({0});
        transition = mean_over({2});
        transversion = mean_over({1, 3});
    }
    double mismatch() const { return (transition + 2 * transversion) / 3; }
};

constexpr double flank_columns = WordLayout::flank_columns;
constexpr double chance_mismatch_rate = 0.75;
constexpr double weak_hsp_share = 0.2;  // of a match, per column; a lower slope seldom outlives the x-drop
constexpr double hsp_deviations = 0.8;  // an HSP has several hits, and one that passes is enough
constexpr double negligible_share = 0.0005;     // of chance hits: a stricter filter would save no time
constexpr double hits_per_word = 0.1;           // to look at so many costs less than to index the words
constexpr double second_look_share = 0.65;      // of K: the look is coarse, and an HSP may reach past it
constexpr double mild_second_look_share = 0.4;  // where nearly all hits can be afforded
constexpr double scarce_share = 0.03;           // where it is at its strictest
constexpr double second_look_columns = 64;

// The penalty that lies some standard deviations above the mean, where mismatches are of random kind.
double penalty_at(double deviations, double columns, double mismatch_rate) {
    const double mean = mismatch_rate * 5 / 3;
    const double variance = mismatch_rate * 3 - mean * mean;
    return columns * mean + deviations * std::sqrt(columns * variance);
}

/// The highest penalty that no more than this share of chance flanks stay within.
int limit_for_chance(double share, double match_chance) {
    std::array<double, FilterLimits::no_flank_limit + 3> chances{1};
    for (int column = 0; column < WordLayout::flank_columns; ++column) {
        for (std::size_t penalty = chances.size(); penalty-- > 0;)
            chances[penalty] = chances[penalty] * match_chance +
                               (penalty >= 1 ? chances[penalty - 1] * (0.5 - match_chance) : 0) +
                               (penalty >= 2 ? chances[penalty - 2] / 2 : 0);
    }
    std::partial_sum(chances.begin(), chances.end(), chances.begin());
    return static_cast<int>(std::ranges::upper_bound(chances, share) - chances.begin()) - 1;
}

int flank_limit(const MeanScores& mean, double score_beyond_seed) {
    // A long, weak HSP fills the flank with mismatches. A short, perfect one leaves the rest of it to chance.
    const double weak_rate = (1 - weak_hsp_share) * mean.match / (mean.match - mean.mismatch());
    const double weak = penalty_at(hsp_deviations, flank_columns, weak_rate);
    const double left_to_chance =
        std::clamp(flank_columns - score_beyond_seed / mean.match, 0.0, flank_columns);
    const double brief = penalty_at(hsp_deviations, left_to_chance, chance_mismatch_rate);
    return static_cast<int>(std::lround(std::max(weak, brief)));
}

}  // namespace

double affordable_share(const GenomePair& genomes, const SeedOptions& options, PairGc gc) {
    const double target =
        static_cast<double>(genomes.target->unmasked_length()) / static_cast<double>(options.step);
    const double query =
        static_cast<double>(genomes.query->unmasked_length()) * 2;  // one strand gives the same hits as two
    const double hits =
        target * query * hit_chance(options) * std::pow(4 * gc.match_chance(), options.pattern.weight());
    return hits > 0 ? std::clamp(hits_per_word * (target + query) / hits, negligible_share, 1.0) : 1;
}

FilterLimits FilterLimits::for_goal(const HspGoal& goal, const SeedPattern& pattern, double affordable,
                                    PairGc gc) {
    FilterLimits limits;
    Score worst_match = goal.matrix[0][0];
    Score worst_mismatch = -1;
    for (int target = 0; target < 4; ++target) {
        worst_match = std::min(worst_match, goal.matrix[target][target]);
        worst_mismatch = std::min(worst_mismatch, *std::ranges::min_element(goal.matrix[target]));
    }
    for (int length = 0; length <= SeedPattern::max_span && worst_match > 0; ++length) {
        limits.harmless_mismatches[length] =
            std::min(length * worst_match / (worst_match - worst_mismatch), goal.x_drop / -worst_mismatch);
    }

    // Where chance columns do not lose score, or the seed alone nearly makes an HSP, flanks predict nothing.
    const MeanScores mean(goal.matrix, gc);
    const double seed_score = pattern.weight() * mean.match;
    const double ease = std::max(0.0, 1 - std::log(affordable) / std::log(scarce_share));
    const double wanted =
        std::lerp(second_look_share, mild_second_look_share, ease) * static_cast<double>(goal.min_score);
    if (affordable >= 1) return limits;
    if (mean.match <= 0 || mean.match + 3 * mean.mismatch() >= 0) return limits;
    if (second_look_share * static_cast<double>(goal.min_score) > seed_score) {
        limits.max_flank_penalty =
            std::max(flank_limit(mean, static_cast<double>(goal.min_score) - seed_score),
                     limit_for_chance(affordable, gc.match_chance()));
    }

    const auto scaled = [&](double score) {
        return static_cast<int>(std::clamp(score / mean.match, -1000.0, 1000.0) * match);
    };
    limits.transition_loss = scaled(mean.match - mean.transition);
    limits.transversion_loss = scaled(mean.match - mean.transversion);
    limits.min_estimate =
        scaled(std::min(wanted, seed_score + second_look_columns * weak_hsp_share * mean.match));
    return limits;
}

}  // namespace orthoweave
