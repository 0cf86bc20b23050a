#include "lib/train/train.hpp"

#include "lib/core/columns.hpp"
#include "lib/core/error.hpp"
#include "lib/core/stage.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

/// At which the odds of HOXD70 add up to 1, for DNA of its own 47.5% G+C.
constexpr double hoxd70_scale = 96.2;

double identity_of(const PairTable& counts) { return 100 * matches(counts) / total(counts); }

bool has_every_pair(const PairTable& counts) {
    return std::ranges::all_of(counts, [](const auto& row) { return std::ranges::min(row) > 0; });
}

/// The whole percentage at or below which this share of the pairs lie.
int workable_identity(std::span<const Observation> observations, double share) {
    std::array<double, 101> pairs{};
    for (const Observation& observation : observations) {
        const PairTable counts = observation.counts();
        pairs[static_cast<std::size_t>(std::ceil(identity_of(counts)))] += total(counts);
    }
    std::partial_sum(pairs.begin(), pairs.end(), pairs.begin());
    return static_cast<int>(std::ranges::lower_bound(pairs, pairs.back() * share) - pairs.begin());
}

void select(std::vector<Observation> observations, const TrainOptions& options, TrainedScores& trained) {
    // Between close species, what little is so unlike is misaligned.
    constexpr double least_share = 0.02;
    std::erase_if(observations,
                  [](const Observation& observation) { return total(observation.counts()) == 0; });
    trained.max_identity = options.max_identity.value_or(
        std::max<double>(TrainOptions::paper_identity, workable_identity(observations, 0.5)));
    const auto is_too_alike = [&](const Observation& observation) {
        const PairTable counts = observation.counts();
        return 100 * matches(counts) > trained.max_identity * total(counts);
    };
    double all_pairs = 0;
    for (const Observation& observation : observations) {
        all_pairs += total(observation.counts());
        if (!is_too_alike(observation)) add(trained.counts, observation.counts());
    }
    const double pairs = total(trained.counts);
    const auto min_pairs = static_cast<double>(options.min_pairs);
    if (pairs < std::max(min_pairs, least_share * all_pairs) && all_pairs >= min_pairs) {
        throw Error(
            fmt::format("only {:.0f} of {:.0f} aligned pairs are in HSPs of at most {}% identity; for "
                        "species so close, give --max-identity {}",
                        pairs, all_pairs, trained.max_identity,
                        all_pairs < 4 * min_pairs ? 100 : workable_identity(observations, 0.25)));
    }
    if (pairs < min_pairs) {
        throw Error(fmt::format(
            "only {:.0f} aligned pairs are left to train on, and --min-pairs is {}; give longer related "
            "sequences, or --unmask if they are in lower case",
            pairs, options.min_pairs));
    }
    trained.too_alike = std::erase_if(observations, is_too_alike);
    trained.used = std::move(observations);
}

struct Estimate {
    PairTable odds;
    std::optional<MarkovFit> markov;
    double time = 0;
};

Estimate estimate(std::span<const PairTable> alignments, const TrainOptions& options,
                  std::string_view remedy) {
    PairTable counts{};
    for (const PairTable& alignment : alignments) add(counts, alignment);
    counts = symmetric(counts, options.symmetries);
    if (!options.max_identity)
        counts = with_prior(counts, expected_pairs(row_sums(counts), column_sums(counts)));
    if (!has_every_pair(counts))
        throw Error(fmt::format("some pair of bases is never seen aligned; {}", remedy));
    if (options.model == TrainingModel::counts) return {log_odds(counts)};

    const std::optional<double> time = options.time ? options.time : overall_time(counts);
    if (!time) throw Error("the alignments are too unlike to have a divergence time; give --distance");
    MarkovFit fit = fit_markov(alignments, options.symmetries.strand);
    const PairTable odds = log_odds(symmetric(fit.chain.pairs_after(*time), options.symmetries));
    return {odds, std::move(fit), *time};
}

Matrix usable_matrix(const PairTable& odds, double scale, std::string_view remedy) {
    const Matrix matrix = std::isfinite(scale) ? rounded(odds, scale) : Matrix{};
    if (!matrix_fault(matrix).empty())
        throw Error(
            fmt::format("the alignments give no usable matrix, as {}; {}", matrix_fault(matrix), remedy));
    return matrix;
}

std::vector<GcClass> train_gc_classes(const TrainedScores& trained, const TrainOptions& options,
                                      const GcMap& map) {
    std::array<std::vector<PairTable>, 101> by_percent;
    std::array<double, 101> pairs{};
    for (const Observation& hsp : trained.used) {
        const int percent = map.percent_at(hsp.pairing.target, hsp.block.target + hsp.block.length / 2);
        pairs[percent] += total(by_percent[percent].emplace_back(hsp.counts()));
    }
    std::partial_sum(pairs.begin(), pairs.end(), pairs.begin());
    std::vector<int> limits{0};
    limits.insert(limits.end(), options.gc_limits.begin(), options.gc_limits.end());
    for (int bin = 1; bin < options.gc_bins; ++bin) {
        const auto* last = std::ranges::lower_bound(pairs, pairs.back() * bin / options.gc_bins);
        const int limit = static_cast<int>(last - pairs.begin()) + 1;
        if (limit > limits.back() && *last < pairs.back()) limits.push_back(limit);
    }
    limits.push_back(static_cast<int>(pairs.size()));

    std::vector<GcClass> classes;
    for (std::size_t i = 0; i + 1 < limits.size(); ++i) {
        const std::vector<PairTable> alignments =
            joined<PairTable>({by_percent.begin() + limits[i], by_percent.begin() + limits[i + 1]});
        const std::string remedy =
            fmt::format("the class from {}% G+C has too little data, so ask for fewer classes", limits[i]);
        if (pairs[limits[i + 1] - 1] - (i == 0 ? 0 : pairs[limits[i] - 1]) <
            static_cast<double>(options.min_pairs))
            throw Error(remedy);
        classes.push_back(
            {limits[i], usable_matrix(estimate(alignments, options, remedy).odds, trained.scale, remedy)});
    }
    return classes;
}

}  // namespace

TrainedScores train_scores(std::vector<Observation> observations, const TrainOptions& options,
                           const GcMap* gc_map) {
    constexpr std::string_view remedy = "give more sequence, or species that are further apart";
    TrainedScores trained;
    select(std::move(observations), options, trained);
    std::vector<PairTable> alignments;
    alignments.reserve(trained.used.size());
    for (const Observation& hsp : trained.used) alignments.push_back(hsp.counts());
    Estimate overall = estimate(alignments, options, remedy);
    trained.scale = scale_to_hundred(overall.odds);
    trained.scoring.matrix =
        usable_matrix(overall.odds, trained.scale, "check that the sequences are related");
    trained.markov = std::move(overall.markov);
    trained.time = overall.time;

    if (options.has_gc_classes()) trained.scoring.gc_classes = train_gc_classes(trained, options, *gc_map);
    if (options.context) {
        ContextTable counts{};
        for (const Observation& hsp : trained.used) hsp.add_to(counts);
        for (const double odds :
             log_odds(symmetric(counts, options.symmetries), symmetric(trained.counts, options.symmetries)))
            trained.scoring.context.push_back(std::lround(odds * trained.scale));
    }
    return trained;
}

void GapCounts::add(const Alignment& alignment) {
    // A longer gap is an inserted repeat, which no affine cost describes.
    constexpr Position longest = 100;
    pairs += alignment.aligned_pairs();
    for (const Operation& run : operations_of(alignment)) {
        if (run.code == 'I' || run.code == 'D') add_gap(run.length, longest);
    }
}

bool set_gap_penalties(TrainedScores& trained, const GapCounts& counts) {
    constexpr Position enough_gaps = 30;
    Scoring& scoring = trained.scoring;
    if (counts.gaps < enough_gaps || counts.gap_bases == counts.gaps) {
        scoring.gap_open = on_scale_of(trained, Scoring{}.gap_open);
        scoring.gap_extend = on_scale_of(trained, Scoring{}.gap_extend);
        return false;
    }
    // A gap of k bases in one given sequence has the chance opens * (1 - goes_on) * goes_on^(k - 1).
    const auto gaps = static_cast<double>(counts.gaps);
    const double opens = gaps / 2 / static_cast<double>(counts.pairs);
    const double goes_on = 1 - gaps / static_cast<double>(counts.gap_bases);
    scoring.gap_extend = std::max<Score>(std::lround(-trained.scale * std::log(goes_on)), 1);
    scoring.gap_open =
        std::max<Score>(std::lround(-trained.scale * std::log(opens * (1 - goes_on) / goes_on)), 0);
    return true;
}

Score on_scale_of(const TrainedScores& trained, Score under_hoxd70) {
    const double score = static_cast<double>(under_hoxd70) * trained.scale / hoxd70_scale;
    return std::max<Score>(std::lround(score), 1);
}

}  // namespace orthoweave
