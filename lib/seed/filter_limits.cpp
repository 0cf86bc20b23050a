#include "lib/seed/filter_limits.hpp"

#include <cmath>
#include <cstdlib>

namespace orthoweave {
namespace {

struct MeanScores {
    double match = 0;
    double transition = 0;
    double transversion = 0;

    explicit MeanScores(const Matrix& matrix) {
        for (int base = 0; base < 4; ++base) {
            match += static_cast<double>(matrix[base][base]) / 4;
            transition += static_cast<double>(matrix[base][base ^ 2]) / 4;
            transversion += static_cast<double>(matrix[base][base ^ 1] + matrix[base][base ^ 3]) / 8;
        }
    }
    double mismatch() const { return (transition + 2 * transversion) / 3; }
};

constexpr double flank_columns = WordLayout::flank_columns;
constexpr double chance_mismatch_rate = 0.75;
constexpr double weak_hsp_share = 0.2;  // of a match, per column; a lower slope seldom outlives the x-drop
constexpr double hsp_deviations = 0.8;  // an HSP has several hits, and one that passes is enough
constexpr double chance_deviations = -3.3;
constexpr double second_look_share = 0.65;  // of K: the look is coarse, and an HSP may reach past it
constexpr double second_look_columns = 64;

// The penalty that lies some standard deviations above the mean, where mismatches are of random kind.
double penalty_at(double deviations, double columns, double mismatch_rate) {
    const double mean = mismatch_rate * 5 / 3;
    const double variance = mismatch_rate * 3 - mean * mean;
    return columns * mean + deviations * std::sqrt(columns * variance);
}

int flank_limit(const MeanScores& mean, double score_beyond_seed) {
    // A long, weak HSP fills the flank with mismatches. A short, perfect one leaves the rest of it to chance.
    const double weak_rate = (1 - weak_hsp_share) * mean.match / (mean.match - mean.mismatch());
    const double weak = penalty_at(hsp_deviations, flank_columns, weak_rate);
    const double left_to_chance =
        std::clamp(flank_columns - score_beyond_seed / mean.match, 0.0, flank_columns);
    const double brief = penalty_at(hsp_deviations, left_to_chance, chance_mismatch_rate);
    // So few chance hits pass at this level that a stricter one would save no time.
    const double free = penalty_at(chance_deviations, flank_columns, chance_mismatch_rate);
    return static_cast<int>(std::lround(std::max({weak, brief, free})));
}

}  // namespace

FilterLimits FilterLimits::for_goal(const HspGoal& goal, const SeedPattern& pattern) {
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
    const MeanScores mean(goal.matrix);
    const double seed_score = pattern.weight() * mean.match;
    const double wanted = second_look_share * static_cast<double>(goal.min_score);
    if (mean.match <= 0 || mean.match + 3 * mean.mismatch() >= 0) return limits;
    if (wanted > seed_score) {
        limits.max_flank_penalty = flank_limit(mean, static_cast<double>(goal.min_score) - seed_score);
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
