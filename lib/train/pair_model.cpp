#include "lib/train/pair_model.hpp"

#include <cmath>
#include <numeric>

namespace orthoweave {

namespace {

/// HOXD70's gap-free lambda, at the composition that it implies.
constexpr double usual_lambda = 0.0104;
constexpr BaseShares usual_shares = shares_at_gc(0.468);

/// A best alignment hides some of the true gaps, the more the further apart the genomes are, and many paths
/// with gaps score nearly as well as it does. In simulations, the most bases were paired rightly with about
/// twice the counted rate of gaps at 90% identity, and five times at 60%.
double gap_opens_for_scoring(const PairModel& model) {
    constexpr double most = 0.085;
    return std::min(model.gap_opens * (1 + 10 * (1 - matches(model.pairs))), most);
}

/// A lower K finds more, and costs a gapped extension for each HSP that chance makes. So it is as low as
/// keeps those to one in so many bases of the target, but not far below the K that the search would have had.
Score affordable_hsp_threshold(const SearchSpace& space, double usual) {
    constexpr double target_bases_per_chance_hsp = 20'000;
    constexpr Gumbel gap_free{.lambda = usual_lambda, .k = 0.2};
    constexpr double lowest_share = 0.73;
    constexpr double lowest = 2200;
    const double affordable = gap_free.score_at(
        -std::log(2 * static_cast<double>(space.query.bases + 1) * target_bases_per_chance_hsp));
    return std::lround(
        std::max({std::min(affordable, std::max(usual, 3000.0)), lowest_share * usual, lowest}));
}

Score at_least_one(double score) { return std::max<Score>(std::lround(score), 1); }

}  // namespace

PairModel PairModel::expected(const SearchSpace& space) {
    return {expected_pairs(space.target.shares(), space.query.shares()), 0.012, 0.8};
}

PairModel PairModel::fitted(PairTable counts, const GapCounts& gaps, const PairModel& prior) {
    counts = with_prior(counts, prior.pairs);
    const double all = total(counts);
    for (auto& row : counts) {
        for (double& count : row) count /= all;
    }
    const double prior_gaps = 2 * prior.gap_opens * prior_pairs;
    const double all_gaps = static_cast<double>(gaps.gaps) + prior_gaps;
    return {counts, all_gaps / 2 / (static_cast<double>(gaps.pairs) + prior_pairs),
            1 - all_gaps / (static_cast<double>(gaps.gap_bases) + prior_gaps / (1 - prior.gap_goes_on))};
}

PairModel PairModel::further_apart(double lost_share) const {
    const BaseShares target = row_sums(pairs);
    const BaseShares query = column_sums(pairs);
    PairModel further = *this;
    for (int t = 0; t < 4; ++t) {
        for (int q = 0; q < 4; ++q)
            further.pairs[t][q] = std::lerp(pairs[t][q], target[t] * query[q], lost_share);
    }
    return further;
}

Calibration::Calibration(const SearchSpace& space, Parameters base) : space_(space), base_(std::move(base)) {
    const Scoring& scoring = base_.scoring;
    const double rescaled =
        gap_free_lambda(scoring.matrix, usual_shares, usual_shares).value_or(usual_lambda) / usual_lambda;
    const Gumbel gumbel =
        gapped_gumbel(scoring, usual_shares, usual_shares).value_or(Gumbel{usual_lambda * rescaled, 0.1});
    chance_log_rate_ = gumbel.log_rate(static_cast<double>(base_.gapped.min_score));
    // Gaps are cheaper under trained scores, so a path can afford to cross longer ones.
    longest_gap_ = 3 * (base_.gapped.y_drop - scoring.gap_open) / scoring.gap_extend / 2;
    base_.extend.min_score =
        affordable_hsp_threshold(space, rescaled * static_cast<double>(base_.extend.min_score));
    base_.extend.x_drop = ExtendOptions{}.x_drop;
}

std::optional<Parameters> Calibration::scores_of(const PairModel& model) const {
    const BaseShares target = space_.target.shares();
    const BaseShares query = space_.query.shares();
    const PairTable odds = log_odds(model.pairs);
    constexpr double fine_scale = 10'000;
    const std::optional<double> lambda = gap_free_lambda(rounded(odds, fine_scale), target, query);
    if (!lambda) return std::nullopt;
    const double scale = fine_scale * *lambda / usual_lambda;

    Parameters parameters = base_;
    Scoring& scoring = parameters.scoring = base_.scoring.unrefined();
    scoring.matrix = rounded(odds, scale);
    if (!matrix_fault(scoring.matrix).empty()) return std::nullopt;
    const double goes_on = std::max(model.gap_goes_on, 0.3);
    const double opens = gap_opens_for_scoring(model);
    scoring.gap_extend = at_least_one(-scale * std::log(goes_on));
    scoring.gap_open = at_least_one(-scale * std::log(opens * (1 - goes_on) / goes_on));

    // Where gaps take more of lambda than this, alignments run on far into unrelated sequence.
    constexpr double least_share_of_lambda = 0.7;
    constexpr int most_tries = 6;
    for (int attempt = 0; attempt < most_tries; ++attempt, scoring.gap_open += scoring.gap_open / 8 + 20) {
        const std::optional<Gumbel> gumbel = gapped_gumbel(scoring, target, query);
        if (!gumbel || gumbel->lambda < least_share_of_lambda * usual_lambda) continue;
        parameters.gapped.y_drop = scoring.gap_cost(longest_gap_);
        parameters.gapped.min_score = at_least_one(gumbel->score_at(chance_log_rate_));
        return parameters;
    }
    return std::nullopt;
}

}  // namespace orthoweave
