#include "lib/posterior/pair_hmm.hpp"

#include <algorithm>
#include <cmath>

#include <vector>

namespace orthoweave {

namespace {

// The prior weighs as much as so many of each event.
constexpr double prior_pairs = 10;
constexpr double prior_hub_visits = 30;
constexpr double prior_runs = 2;

void add_pairs(PairCounts& sum, const PairCounts& counts) {
    sum = {sum.matches + counts.matches, sum.transitions + counts.transitions,
           sum.transversions + counts.transversions, sum.ambiguous + counts.ambiguous};
}

Substitutions fitted_substitutions(const PairCounts& counts, const Substitutions& prior) {
    const double pairs = counts.total() - counts.ambiguous + prior_pairs;
    return {(counts.transitions + prior_pairs * prior.transitions) / pairs,
            (counts.transversions + prior_pairs * prior.transversions) / pairs};
}

double fitted_ending(double runs, double bases, double prior) {
    return (runs + prior_runs) / (bases + prior_runs / prior);
}

std::vector<double*> parameters_of(PairHmm& model) {
    std::vector<double*> parameters{&model.neutral.transitions,   &model.neutral.transversions,
                                    &model.conserved.transitions, &model.conserved.transversions,
                                    &model.enter_conserved,       &model.leave_conserved};
    for (GapClass& gap : model.gaps) parameters.insert(parameters.end(), {&gap.open, &gap.close});
    return parameters;
}

/// Keeps every chance within single precision, and each state to its role.
PairHmm bounded(PairHmm model) {
    constexpr double rarest = 1e-6;
    constexpr double max_conserved_change = 0.6;  // over the neutral change
    for (Substitutions* changes : {&model.neutral, &model.conserved}) {
        changes->transitions = std::clamp(changes->transitions, rarest, 0.5);
        changes->transversions = std::clamp(changes->transversions, rarest, 0.5);
    }
    const double excess = (model.conserved.transitions + model.conserved.transversions) /
                          (max_conserved_change * (model.neutral.transitions + model.neutral.transversions));
    if (excess > 1)
        model.conserved = {model.conserved.transitions / excess, model.conserved.transversions / excess};
    model.enter_conserved = std::clamp(model.enter_conserved, rarest, 0.05);
    model.leave_conserved = std::clamp(model.leave_conserved, 1e-4, 0.1);
    for (GapClass& gap : model.gaps)
        gap = {std::clamp(gap.open, rarest, 0.12), std::clamp(gap.close, 1e-5, 0.95)};
    return model;
}

}  // namespace

PairOdds Substitutions::odds(double gc_share) const {
    const double transversion = 2 * transversions;
    const double transition = std::min(transitions / (gc_share * (1 - gc_share)), 2 - transversion);
    return {transversion, transition, 1 - (transition + transversion) / 2};
}

HmmCounts& HmmCounts::operator+=(const HmmCounts& other) {
    add_pairs(neutral, other.neutral);
    add_pairs(conserved, other.conserved);
    conserved_blocks += other.conserved_blocks;
    for (int k = 0; k < gap_classes; ++k) {
        gaps[k] += other.gaps[k];
        gap_bases[k] += other.gap_bases[k];
    }
    log_odds += other.log_odds;
    return *this;
}

double PairHmm::enter_neutral() const {
    double rest = 1 - enter_conserved;
    for (const GapClass& gap : gaps) rest -= 2 * gap.open;
    return rest;
}

PairHmm PairHmm::fitted(const HmmCounts& counts, double gc_share) {
    const PairHmm prior;
    double visits = prior_hub_visits + counts.neutral.total() + counts.conserved_blocks;
    for (const double gaps : counts.gaps) visits += gaps;
    PairHmm model{gc_share, fitted_substitutions(counts.neutral, prior.neutral),
                  fitted_substitutions(counts.conserved, prior.conserved),
                  (counts.conserved_blocks + prior_hub_visits * prior.enter_conserved) / visits,
                  fitted_ending(counts.conserved_blocks, counts.conserved.total(), prior.leave_conserved)};
    for (int k = 0; k < gap_classes; ++k) {
        model.gaps[k] = {(counts.gaps[k] / 2 + prior_hub_visits * prior.gaps[k].open) / visits,
                         fitted_ending(counts.gaps[k], counts.gap_bases[k], prior.gaps[k].close)};
    }
    return bounded(model);
}

PairHmm PairHmm::distant(double gc_share) {
    return {gc_share, {0.24, 0.47}, {0.11, 0.13},
            0.016,    0.06,         {{{0.035, 0.45}, {0.025, 0.05}, {0.00002, 0.003}}}};
}

PairHmm StepLengthener::operator()(PairHmm from, PairHmm to) {
    const std::vector<double*> before = parameters_of(from);
    const std::vector<double*> after = parameters_of(to);
    factors_.resize(after.size());
    for (std::size_t i = 0; i < after.size(); ++i) {
        const double step = std::log(*after[i] / *before[i]);
        factors_[i] =
            std::copysign(step * factors_[i] > 0 ? std::min(2 * std::abs(factors_[i]), 16.0) : 1, step);
        *after[i] *= std::clamp(std::exp(step * (std::abs(factors_[i]) - 1)), 1 / 1.3, 1.3);
    }
    return bounded(to);
}

}  // namespace orthoweave
