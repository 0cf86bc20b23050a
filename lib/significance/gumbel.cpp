#include "lib/significance/gumbel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "lib/significance/planted.hpp"

namespace orthoweave {

namespace {

/// Where a function that is negative just above 0 turns positive, if it does so below `high`.
template <class Function>
double root_below(double high, Function function) {
    double low = 0;
    for (int step = 0; step < 40; ++step) {
        const double middle = (low + high) / 2;
        (function(middle) < 0 ? low : high) = middle;
    }
    return high;
}

/// Every score is a multiple of this.
Score score_step(const Scoring& scoring) {
    Score step = std::gcd(scoring.gap_open, scoring.gap_extend);
    for (const auto& row : scoring.matrix) {
        for (const Score score : row) step = std::gcd(step, score);
    }
    return step;
}

/// Lambda is at most that without gaps. If that is `known`, only K is fitted.
Gumbel simulate(const Scoring& scoring, Planter planter, int count, double gap_free, bool known) {
    // The lowest scores are not yet in the exponential tail, and the highest have too few samples.
    constexpr double lowest_quantile = 0.25;
    constexpr double highest_quantile = 0.88;
    constexpr double longest_drawn = 0.98;
    Random random(1);
    std::vector<PlantedSample> samples;
    samples.reserve(count);
    for (int i = 0; i < longest_drawn * count; ++i)
        samples.push_back(planter.draw((i + 0.5) / count, random));
    std::ranges::stable_sort(samples, {}, &PlantedSample::best_score);
    const Score low = samples[std::lround(lowest_quantile * count)].best_score;
    const Score high = samples[std::lround(highest_quantile * count)].best_score;
    std::erase_if(samples, [&](const PlantedSample& s) { return s.best_score < low || s.best_score > high; });

    // The weights of the samples with a score S add up to the rate of S. Times e^(lambda S), that is the same
    // for every S, so the right lambda balances the samples about the middle of their range.
    const double middle = static_cast<double>(low + high) / 2;
    const auto moment = [&](double lambda, bool first) {
        double sum = 0;
        for (const PlantedSample& sample : samples) {
            const double offset = static_cast<double>(sample.best_score) - middle;
            sum += std::exp(lambda * offset) / sample.odds * (first ? offset : 1);
        }
        return sum;
    };
    const double lambda =
        known ? gap_free : root_below(gap_free, [&](double value) { return moment(value, true); });
    const auto step = static_cast<double>(score_step(scoring));
    const double scores_in_range = static_cast<double>(high - low) / step + 1;
    double columns = 0;
    double scores = 0;
    for (const PlantedSample& sample : samples) {
        columns += static_cast<double>(sample.columns);
        scores += static_cast<double>(sample.best_score);
    }
    return {lambda,
            moment(lambda, false) * std::exp(lambda * middle) /
                (count * scores_in_range * -std::expm1(-lambda * step)),
            columns / std::max(scores, 1.0)};
}

}  // namespace

double Gumbel::log_rate(double score) const { return std::log(k) - lambda * score; }

double Gumbel::score_at(double log_rate) const { return (std::log(k) - log_rate) / lambda; }

std::optional<double> gap_free_lambda(const Matrix& matrix, const BaseShares& target,
                                      const BaseShares& query) {
    const auto mean_of = [&](auto function) {
        double sum = 0;
        for (int t = 0; t < 4; ++t) {
            for (int q = 0; q < 4; ++q)
                sum += target[t] * query[q] * function(static_cast<double>(matrix[t][q]));
        }
        return sum;
    };
    const double best =
        static_cast<double>(std::max({matrix[0][0], matrix[1][1], matrix[2][2], matrix[3][3]}));
    if (best <= 0 || mean_of([](double score) { return score; }) >= 0) return std::nullopt;
    constexpr double most_nats_of_a_match = 30;
    return root_below(most_nats_of_a_match / best, [&](double lambda) {
        return mean_of([&](double score) { return std::expm1(lambda * score); });
    });
}

std::optional<Gumbel> gapped_gumbel(const Scoring& scoring, const BaseShares& target,
                                    const BaseShares& query) {
    const std::optional<double> gap_free = gap_free_lambda(scoring.matrix, target, query);
    if (!gap_free) return std::nullopt;
    // Where gaps halve lambda, chance alignments begin to run into each other. Their scores then have a
    // longer tail than any Gumbel distribution, and the short sequences of the simulation cannot show it.
    constexpr double least_share_of_lambda = 0.5;
    constexpr int pilot_samples = 60;
    constexpr int samples = 800;
    const Planter planter(scoring, target, query, *gap_free);
    if (simulate(scoring, planter, pilot_samples, *gap_free, false).lambda <
        *gap_free * least_share_of_lambda / 2)
        return std::nullopt;
    const Gumbel gumbel = simulate(scoring, planter, samples, *gap_free, false);
    if (gumbel.lambda < least_share_of_lambda * *gap_free) return std::nullopt;
    return gumbel;
}

std::optional<Gumbel> gap_free_gumbel(const Matrix& matrix, const BaseShares& target,
                                      const BaseShares& query) {
    constexpr int samples = 1000;
    const std::optional<double> lambda = gap_free_lambda(matrix, target, query);
    if (!lambda) return std::nullopt;
    const Score too_costly = 1000 * score_step({matrix, 0, 0}) * std::max(matrix[0][0], matrix[1][1]);
    const Scoring scoring{matrix, too_costly, too_costly};
    return simulate(scoring, {scoring, target, query, *lambda}, samples, *lambda, true);
}

}  // namespace orthoweave
