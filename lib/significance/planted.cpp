#include "lib/significance/planted.hpp"

#include <algorithm>
#include <cmath>

namespace orthoweave {

namespace {

/// The information in a planted alignment of mean length. A pair of genomes needs 20 to 45 nats for an
/// E-value of 1.
constexpr double mean_nats = 28;
/// The best alignment has fewer gaps than their costs alone suggest, since only the best of like paths
/// counts.
constexpr double gap_discount = 0.35;
/// Paths that must lose this much to get there are too rare to matter.
constexpr double flank_nats = 12;
constexpr double margin_nats = 2.5;

}  // namespace

Planter::Planter(const Scoring& scoring, const BaseShares& target, const BaseShares& query, double tilt)
    : scoring_(scoring), target_shares_(target), query_shares_(query) {
    double total = 0;
    double mean_score = 0;
    for (int t = 0; t < 4; ++t) {
        for (int q = 0; q < 4; ++q) {
            const auto score = static_cast<double>(scoring.matrix[t][q]);
            pair_odds_[t][q] = std::exp(tilt * score);
            total += target[t] * query[q] * pair_odds_[t][q];
            mean_score += target[t] * query[q] * score;
        }
    }
    double nats_per_pair = 0;
    for (int t = 0; t < 4; ++t) {
        for (int q = 0; q < 4; ++q) {
            pair_odds_[t][q] /= total;
            planted_query_[t][q] = target[t] * query[q] * pair_odds_[t][q];
            planted_target_[t] += planted_query_[t][q];
            if (planted_query_[t][q] > 0) nats_per_pair += planted_query_[t][q] * std::log(pair_odds_[t][q]);
        }
        for (double& share : planted_query_[t]) share /= planted_target_[t];
    }

    const double extend_nats = tilt * static_cast<double>(scoring.gap_extend);
    goes_on_ = std::min(std::exp(-extend_nats), 0.95);
    const double gap_odds = std::exp(-tilt * static_cast<double>(scoring.gap_cost(1))) / (1 - goes_on_);
    opens_ = std::min(gap_discount * gap_odds / (1 + 2 * gap_odds), 0.1);
    const double gap_nats = opens_ > 0 ? -2 * opens_ * std::log(opens_ * (1 - goes_on_)) : 0;
    ends_ = std::max({nats_per_pair - gap_nats, nats_per_pair / 2, 0.05}) / mean_nats;
    flank_ = std::lround(std::clamp(flank_nats / (-tilt * mean_score), 6.0, 60.0));
    margin_ = opens_ < 1e-9 ? 0 : std::lround(std::clamp(margin_nats / extend_nats, 3.0, 24.0));
}

Interval Planter::plant(Position columns, Random& random) {
    const auto add_random = [&](std::vector<std::uint8_t>& bases, const BaseShares& shares, Position count) {
        for (; count > 0; --count) bases.push_back(static_cast<std::uint8_t>(random.pick(shares)));
    };
    target_.clear();
    query_.clear();
    add_random(target_, target_shares_, flank_);
    add_random(query_, query_shares_, flank_);
    Interval diagonals{0, 1};
    for (Position column = 0; column < columns; ++column) {
        if (column > 0 && random.chance(2 * opens_)) {
            const Position length = 1 + random.geometric(1 - goes_on_);
            random.chance(0.5) ? add_random(target_, target_shares_, length)
                               : add_random(query_, query_shares_, length);
            const Position diagonal = std::ssize(query_) - std::ssize(target_);
            diagonals = hull(diagonals, {diagonal, diagonal + 1});
        }
        add_random(target_, planted_target_, 1);
        add_random(query_, planted_query_[target_.back()], 1);
    }
    add_random(target_, target_shares_, flank_);
    add_random(query_, query_shares_, flank_);
    return diagonals;
}

PlantedSample Planter::measure(Interval diagonals) {
    // Cell d of the row is on the diagonal `diagonals.begin + d`. So the cell up and to the left of it is in
    // the same place, and the one above it is the next.
    row_.assign(diagonals.length() + 1, {});
    const double stays = (1 - ends_) * (1 - 2 * opens_);
    const double leaves = (1 - ends_) * opens_;
    const double goes_on = goes_on_;
    const double returns = 1 - goes_on_;
    const Score first_cost = scoring_.gap_cost(1);
    const Score next_cost = scoring_.gap_extend;
    double odds = 0;
    Score best_score = 0;
    for (Position i = 0; i < std::ssize(target_); ++i) {
        const std::array<double, 4> pair_odds = pair_odds_[target_[i]];
        const std::array<Score, 4> scores = scoring_.matrix[target_[i]];
        const Interval columns = intersection(shifted(diagonals, i), {0, std::ssize(query_)});
        Cell left;
        Score best_query_only = 0;
        for (Position j = columns.begin; j < columns.end; ++j) {
            Cell& cell = row_[j - i - diagonals.begin];
            const Cell& above = row_[j - i - diagonals.begin + 1];
            const Score paired = cell.best + scores[query_[j]];
            const Score best_target_only =
                std::max(above.best - first_cost, above.best_target_only - next_cost);
            best_query_only = std::max(left.best - first_cost, best_query_only - next_cost);
            left = {pair_odds[query_[j]] *
                        (1 + stays * cell.pair + returns * (cell.target_only + cell.query_only)),
                    leaves * above.pair + goes_on * above.target_only,
                    leaves * left.pair + goes_on * left.query_only,
                    std::max(std::max(Score{0}, paired), std::max(best_target_only, best_query_only)),
                    best_target_only};
            cell = left;
            odds += left.pair;
            best_score = std::max(best_score, paired);
        }
    }
    return {best_score, odds * ends_};
}

PlantedSample Planter::draw(double length_quantile, Random& random) {
    const auto columns = 1 + static_cast<Position>(std::log1p(-length_quantile) / std::log1p(-ends_));
    PlantedSample sample = measure(widened(plant(columns, random), margin_));
    sample.columns = columns;
    return sample;
}

}  // namespace orthoweave
