#include "lib/train/markov.hpp"

#include "lib/core/error.hpp"

#include <nlopt.h>

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr double substitutions_per_unit = 0.01;
constexpr double longest_time = 1000;  // where nothing is left of the likeness
constexpr double shortest_time = 1e-4;

constexpr std::array<std::array<int, 2>, 10> unordered_pairs{
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {0, 0}, {1, 1}, {2, 2}, {3, 3}}};
using Folded = std::array<double, unordered_pairs.size()>;

Folded folded(const PairTable& counts) {
    Folded sums{};
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const auto [a, b] = unordered_pairs[i];
        sums[i] = counts[a][b] + (a == b ? 0 : counts[b][a]);
    }
    return sums;
}

/// A reversible chain is symmetric once weighted by the roots of its frequencies.
Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d> spectrum_of(const PairTable& from_to,
                                                           const std::array<double, 4>& frequencies) {
    Eigen::Matrix4d weighted;
    for (int a = 0; a < 4; ++a) {
        for (int b = 0; b < 4; ++b)
            weighted(a, b) = from_to[a][b] * std::sqrt(frequencies[a] / frequencies[b]);
    }
    return Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d>(weighted);
}

/// The frequency of each unordered pair is a sum of four exponentials in time.
class PairCurves {
public:
    explicit PairCurves(const RateMatrix& chain) {
        const auto spectrum = spectrum_of(chain.rates, chain.frequencies);
        decays_ = spectrum.eigenvalues();
        for (std::size_t i = 0; i < unordered_pairs.size(); ++i) {
            const auto [a, b] = unordered_pairs[i];
            weights_[i] = std::sqrt(chain.frequencies[a] * chain.frequencies[b]) *
                          spectrum.eigenvectors().row(a).array() * spectrum.eigenvectors().row(b).array();
        }
    }

    Folded at(double time) const {
        const Eigen::Array4d left = (decays_ * time).exp();
        Folded frequencies{};
        for (std::size_t i = 0; i < frequencies.size(); ++i) frequencies[i] = (weights_[i] * left).sum();
        return frequencies;
    }

    /// Newton's method on the logarithm of the time, from a guess.
    double likeliest_time(const Folded& counts, double time) const {
        constexpr int most_steps = 60;
        for (int i = 0; i < most_steps; ++i) {
            const Eigen::Array4d scaled = decays_ * time;
            const Eigen::Array4d left = scaled.exp();
            double slope = 0;
            double bend = 0;
            for (std::size_t pair = 0; pair < counts.size(); ++pair) {
                const Eigen::Array4d terms = weights_[pair] * left;
                const double first = (terms * scaled).sum() / terms.sum();
                slope += counts[pair] * first;
                bend +=
                    counts[pair] * ((terms * scaled.square()).sum() / terms.sum() - first * first + first);
            }
            const double step = bend < 0 ? std::clamp(-slope / bend, -1.0, 1.0) : std::copysign(1.0, slope);
            const double before =
                std::exchange(time, std::clamp(time * std::exp(step), shortest_time, longest_time));
            if (std::abs(time - before) < 1e-4 * time) break;
        }
        return time;
    }

private:
    Eigen::Array4d decays_;
    std::array<Eigen::Array4d, unordered_pairs.size()> weights_;
};

/// Logarithms: of five exchange rates against that of G and T, and of three frequencies against T's.
using Unknowns = std::array<double, 8>;

RateMatrix chain_of(const double* unknowns) {
    RateMatrix chain{{std::exp(unknowns[5]), std::exp(unknowns[6]), std::exp(unknowns[7]), 1}};
    const double sum = std::accumulate(chain.frequencies.begin(), chain.frequencies.end(), 0.0);
    for (double& frequency : chain.frequencies) frequency /= sum;
    double flow = 0;
    for (std::size_t i = 0; i < 6; ++i) {
        const auto [a, b] = unordered_pairs[i];
        const double exchange = i < 5 ? std::exp(unknowns[i]) : 1;
        chain.rates[a][a] -= chain.rates[a][b] = exchange * chain.frequencies[b];
        chain.rates[b][b] -= chain.rates[b][a] = exchange * chain.frequencies[a];
        flow += 2 * exchange * chain.frequencies[a] * chain.frequencies[b];
    }
    for (auto& row : chain.rates) {
        for (double& rate : row) rate *= substitutions_per_unit / flow;
    }
    return chain;
}

Unknowns first_guess(const PairTable& counts) {
    const PairTable odds = log_odds(counts);
    const auto log_count = [&](int base) {
        return std::log(std::accumulate(counts[base].begin(), counts[base].end(), 0.0));
    };
    Unknowns guess{};
    for (std::size_t i = 0; i < 5; ++i)
        guess[i] = odds[unordered_pairs[i][0]][unordered_pairs[i][1]] - odds[2][3];
    for (int base = 0; base < 3; ++base) guess[5 + base] = log_count(base) - log_count(3);
    return guess;
}

/// The likelihood of a rate matrix, with each time at its best.
struct Profile {
    std::vector<Folded> counts;
    std::vector<double> times = std::vector<double>(counts.size(), 30);
    std::size_t stride = 1;

    double at(const RateMatrix& chain) {
        const PairCurves curves(chain);
        double sum = 0;
        for (std::size_t i = 0; i < counts.size(); i += stride) {
            times[i] = curves.likeliest_time(counts[i], times[i]);
            const Folded frequencies = curves.at(times[i]);
            for (std::size_t pair = 0; pair < frequencies.size(); ++pair)
                sum += counts[i][pair] * std::log(frequencies[pair]);
        }
        return sum;
    }
};

}  // namespace

PairTable RateMatrix::pairs_after(double time) const {
    const Folded pairs = PairCurves(*this).at(time);
    PairTable table{};
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const auto [a, b] = unordered_pairs[i];
        table[a][b] = table[b][a] = pairs[i];
    }
    return table;
}

MarkovFit fit_markov(std::span<const PairTable> alignments, bool strand_symmetric) {
    constexpr std::size_t enough_for_rates = 20'000;
    std::vector<Folded> counts;
    PairTable all{};
    for (const PairTable& alignment : alignments) {
        const PairTable table = symmetric(alignment, {.strand = strand_symmetric});
        counts.push_back(folded(table));
        add(all, table);
    }
    Profile profile{.counts = std::move(counts), .stride = 1 + alignments.size() / enough_for_rates};

    Unknowns unknowns = first_guess(all);
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> search(
        nlopt_create(NLOPT_LN_BOBYQA, unknowns.size()), nlopt_destroy);
    const auto likelihood = [](unsigned /*count*/, const double* values, double* /*gradient*/, void* data) {
        return static_cast<Profile*>(data)->at(chain_of(values));
    };
    nlopt_set_max_objective(search.get(), likelihood, &profile);
    nlopt_set_initial_step1(search.get(), 0.1);
    nlopt_set_xtol_abs1(search.get(), 1e-4);
    nlopt_set_maxeval(search.get(), 2000);
    double best = 0;
    const nlopt_result result = nlopt_optimize(search.get(), unknowns.data(), &best);
    if ((result < 0 && result != NLOPT_ROUNDOFF_LIMITED) || !std::isfinite(best))
        throw Error("no rate matrix fits these alignments; use --model counts");

    const RateMatrix chain = chain_of(unknowns.data());
    profile.stride = 1;
    profile.at(chain);
    return {chain, std::move(profile.times)};
}

std::optional<double> overall_time(const PairTable& counts) {
    PairTable changes = symmetric(counts, {.strand = false});
    std::array<double, 4> frequencies{};
    for (int base = 0; base < 4; ++base) {
        const double row = std::accumulate(changes[base].begin(), changes[base].end(), 0.0);
        for (double& count : changes[base]) count /= row;
        frequencies[base] = row / total(counts);
    }
    const auto spectrum = spectrum_of(changes, frequencies);
    if (spectrum.eigenvalues().minCoeff() <= 0) return std::nullopt;
    const Eigen::Vector4d logarithms = spectrum.eigenvalues().array().log();
    const Eigen::Vector4d diagonal = spectrum.eigenvectors().cwiseAbs2() * logarithms;
    return -diagonal.dot(Eigen::Vector4d(frequencies.data())) / substitutions_per_unit;
}

}  // namespace orthoweave
