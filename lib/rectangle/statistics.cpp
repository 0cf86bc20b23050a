#include "lib/rectangle/statistics.hpp"

#include <numbers>
#include <numeric>

#include "lib/core/error.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

using Distribution = std::map<Score, double>;

double solve_lambda(const Distribution& column) {
    double low = 0;
    double high = -std::log(column.rbegin()->second) / static_cast<double>(column.rbegin()->first);
    for (int round = 0; round < 60; ++round) {
        const double middle = (low + high) / 2;
        double moment = 0;
        for (const auto& [score, chance] : column)
            moment += chance * std::exp(middle * static_cast<double>(score));
        (moment > 1 ? high : low) = middle;
    }
    return high;
}

/// The series of their appendix, on the lattice of the scores, or on a coarser one if that is very fine.
double solve_k(const Distribution& column, double lambda) {
    constexpr Score max_steps = 256;
    constexpr int max_terms = 100;
    Score step = 0;
    double entropy = 0;
    for (const auto& [score, chance] : column) {
        step = std::gcd(step, score);
        entropy +=
            lambda * static_cast<double>(score) * chance * std::exp(lambda * static_cast<double>(score));
    }
    step = std::max(step, (column.rbegin()->first - column.begin()->first) / max_steps);
    const auto steps_of = [&](Score score) {
        return std::llround(static_cast<double>(score) / static_cast<double>(step));
    };
    const Score lowest = steps_of(column.begin()->first);
    const double unit = lambda * static_cast<double>(step);
    std::vector<double> sums{1};
    double series = 0;
    double term = 1;
    for (int count = 1; count <= max_terms && term > 1e-5; ++count) {
        std::vector<double> longer(sums.size() + steps_of(column.rbegin()->first) - lowest);
        for (const auto& [score, chance] : column) {
            const Score offset = steps_of(score) - lowest;
            for (std::size_t i = 0; i < sums.size(); ++i) longer[i + offset] += sums[i] * chance;
        }
        sums = std::move(longer);
        term = 0;
        for (Score i = 0; i < std::ssize(sums); ++i)
            term += sums[i] * std::exp(unit * static_cast<double>(std::min<Score>(0, i + count * lowest))) /
                    count;
        series += term;
    }
    return unit * std::exp(-2 * series) / (entropy * -std::expm1(-unit));
}

double log_normal_tail(double z) {
    if (z < 30) return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
    return -z * z / 2 - std::log(z * std::sqrt(2 * std::numbers::pi)) + std::log1p(-1 / (z * z));
}

}  // namespace

KarlinAltschul::KarlinAltschul(const SchemePair& pair) {
    Distribution column;
    for (int a = 0; a < 4; ++a) {
        for (int b = 0; b < 4; ++b)
            column[pair.scoring().matrix[a][b]] +=
                pair.facts().target.shares[a] * pair.facts().query.shares[b];
    }
    if (pair.facts().mean >= 0 || column.rbegin()->first <= 0)
        throw Error(
            "Karlin-Altschul statistics need random bases to score below 0, and at this composition they do "
            "not");
    lambda = solve_lambda(column);
    k = solve_k(column, lambda);
}

double MatchTail::log_chance(Position length, Position matches) {
    if (length >= std::ssize(by_length_)) by_length_.resize(length + 1);
    std::vector<double>& tails = by_length_[length];
    if (tails.empty()) {
        tails.resize(length + 1);
        double exactly = tails[length] = static_cast<double>(length) * std::log(0.25);
        for (Position count = length - 1; count > 0; --count) {
            exactly += std::log(3.0 * static_cast<double>(count + 1) / static_cast<double>(length - count));
            tails[count] = std::max(exactly, tails[count + 1]) +
                           std::log1p(std::exp(-std::abs(exactly - tails[count + 1])));
        }
    }
    return tails[matches];
}

GlobalEValue::GlobalEValue(const SchemePair& pair)
    : mean_(pair.facts().mean), variance_(pair.facts().variance) {
    Score step = 0;
    for (const auto& row : pair.scoring().matrix) {
        for (const Score score : row) step = std::gcd(step, score - row[0]);
    }
    half_step_ = static_cast<double>(step) / 2;
}

const std::vector<GlobalEValue::Sums>& GlobalEValue::extended(Score score, Position side) {
    constexpr std::size_t max_held = std::size_t{1} << 22;
    constexpr double min_plain = -600;
    if (held_ > max_held) {
        by_score_.clear();
        held_ = 0;
    }
    std::vector<Sums>& sums = by_score_[score];
    for (; std::ssize(sums) < side; ++held_) {
        const auto length = static_cast<double>(sums.size() + 1);
        const double tail = log_normal_tail((static_cast<double>(score) - half_step_ - mean_ * length) /
                                            std::sqrt(variance_ * length));
        const Sums before = sums.empty() ? Sums{{}, tail} : sums.back();
        const double highest = std::max(tail, before.exponent);
        const double exponent = highest < min_plain ? highest : 0;
        auto [plain, linear, square] = before.by_power;
        const double rescale = std::exp(before.exponent - exponent);
        plain = plain * rescale + std::exp(tail - exponent);
        sums.push_back(
            {{plain, linear * rescale + plain, (square + 2 * linear) * rescale + plain}, exponent});
    }
    return sums;
}

GlobalEValue::Scaled GlobalEValue::operator()(const FrescoRectangle& rectangle) {
    const auto [side, longer_side] = std::minmax(rectangle.width, rectangle.height);
    if (last_ == nullptr || rectangle.score != last_score_ || std::ssize(*last_) < side)
        last_ = &extended(rectangle.score, side);
    last_score_ = rectangle.score;
    const Sums& sums = (*last_)[side - 1];
    return {sums.by_power[2] + static_cast<double>(longer_side - side) * sums.by_power[1], sums.exponent};
}

}  // namespace orthoweave
