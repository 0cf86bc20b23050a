#include "lib/train/fit.hpp"

#include <cmath>

#include "lib/method/adjust.hpp"
#include "lib/method/presets.hpp"

namespace orthoweave {

namespace {

/// The trained scores that are tried, in order. Each aligns further into weak similarity than the one before,
/// and pairs more bases wrongly, so a later one is taken only where the earlier ones fall short.
struct Rung {
    std::string_view name;
    double lost_share;  // see `PairModel::further_apart`
};
constexpr std::array<Rung, 4> rungs{{{"trained", 0},
                                     {"trained, leniency 1", 0.15},
                                     {"trained, leniency 2", 0.3},
                                     {"trained, leniency 3", 0.45}}};

/// Trained scores make fewer wrong pairs, which count as aligned bases too, so they may fall this little
/// short.
constexpr double least_share_of_stock = 0.992;
/// Where nearly all of the target aligns, they are also as good if they span the same regions, and merely put
/// more of the bases there against gaps.
constexpr double nearly_all = 0.9;
constexpr double least_share_of_span = 0.998;
/// A quick training changes a run that did not ask for it, and a lower K makes that run slower.
constexpr double least_quick_gain = 1.03;
constexpr Position bases_of_one_alignment = 1000;  // a gain of no more may be luck
/// With a thirtieth of the target, a quick training takes about a tenth of the time of aligning all of it.
constexpr Position target_bases_per_quick_base = 30;
constexpr Position least_quick_sample = 300'000;
/// Compositions that differ by less are taken for one, which halves what there is to learn.
constexpr double like_gc = 0.03;

/// As `seed` has them once the genomes are masked.
Parameters parameters_of(const Settings& settings) {
    Parameters parameters = Parameters::from(settings);
    parameters.mask = MaskMode::given;
    parameters.adjust = false;
    return parameters;
}

std::vector<Candidate> stock_candidates(const GenomePair& genomes, const FitOptions& options) {
    const bool has_preset = !options.preset.empty();
    const Candidate usual{has_preset ? "preset " + options.preset : "HOXD70",
                          parameters_of(has_preset ? preset_settings(options.preset) : Settings{})};
    std::vector<Candidate> candidates{usual};
    if (const auto adjustment = adjust_scores(usual.parameters, genomes)) {
        if (options.quick) candidates.clear();  // the run would not use them as they are
        candidates.push_back({usual.name + ", adjusted", usual.parameters.with(adjustment->settings)});
    }
    if (!has_preset && !options.quick)
        candidates.push_back(
            {"HoxD55", parameters_of(built_in_matrix_settings("HoxD55").value_or(Settings{}))});
    return candidates;
}

class Contest {
public:
    Contest(const TrialSample& sample, TrialPair whole, bool quick, FittedScores& fitted)
        : sample_(sample), whole_(std::move(whole)), quick_(quick), fitted_(fitted) {}

    /// Chooses the best of the candidates so far.
    void try_stock() {
        const SearchSpace& space = fitted_.space;
        for (Candidate& stock : fitted_.candidates) {
            if (!quick_ &&
                !gapped_gumbel(stock.parameters.scoring, space.target.shares(), space.query.shares()))
                continue;
            const Yield held_out = stock.held_out.emplace(sample_.held_out.yield(stock.parameters));
            if (quick_) continue;
            const Yield overall = stock.overall.emplace(overall_yield(stock.parameters, held_out));
            if (const auto& best = fitted_.result().overall; !best || overall.net() > best->net())
                fitted_.chosen = &stock - fitted_.candidates.data();
        }
    }

    /// Gives whether it beats the best stock scores, and so has been chosen.
    bool try_trained(std::string_view name, const Parameters& parameters) {
        Candidate& trained = fitted_.candidates.emplace_back(Candidate{std::string(name), parameters, true});
        const Candidate& stock = fitted_.result();
        const Yield held_out = trained.held_out.emplace(sample_.held_out.yield(parameters));
        if (!is_as_good(held_out, stock.held_out.value_or(Yield{}))) return false;
        // A few alignments may decide in a small sample, and its cuts shorten the long ones. So the rest must
        // agree.
        if (!quick_ && !is_as_good(trained.overall.emplace(overall_yield(parameters, held_out)),
                                   stock.overall.value_or(Yield{})))
            return false;
        fitted_.chosen = fitted_.candidates.size() - 1;
        return true;
    }

private:
    Yield overall_yield(const Parameters& parameters, Yield held_out) const {
        if (fitted_.sample_is_whole) return whole_.yield(parameters);
        const Yield rest = sample_.training.yield(parameters);
        return {held_out.bases + rest.bases, held_out.by_chance + rest.by_chance,
                held_out.spanned + rest.spanned, held_out.searched + rest.searched};
    }

    bool is_as_good(Yield trained, Yield stock) const {
        const auto reaches = [](Position ours, double share, Position theirs) {
            return static_cast<double>(ours) >= share * static_cast<double>(theirs);
        };
        if (quick_) return reaches(trained.net() - bases_of_one_alignment, least_quick_gain, stock.net());
        if (reaches(trained.net(), least_share_of_stock, stock.net())) return true;
        return trained.by_chance <= stock.by_chance &&
               reaches(trained.spanned, nearly_all, trained.searched) &&
               reaches(trained.spanned, least_share_of_span, stock.spanned);
    }

    const TrialSample& sample_;
    TrialPair whole_;
    bool quick_;
    FittedScores& fitted_;
};

}  // namespace

FittedScores fit_scores(const GenomePair& genomes, const FitOptions& options, const Context& context) {
    FittedScores fitted{.space = SearchSpace::of(genomes), .candidates = stock_candidates(genomes, options)};
    const SearchSpace& space = fitted.space;
    const Position affordable =
        options.quick ? space.target.bases / target_bases_per_quick_base : max_position;
    if (affordable < least_quick_sample) return fitted;

    // Where the composition is skewed, the scores allow for it, and the entropy rule would count it twice.
    Parameters base = parameters_of(options.preset.empty() ? Settings{} : preset_settings(options.preset));
    for (const Candidate& stock : fitted.candidates) {
        if (stock.parameters.extend.entropy == Entropy::off) base.extend.entropy = Entropy::off;
    }
    const Calibration calibration(space, base);
    const PairModel expected = PairModel::expected(space);
    const Parameters start = calibration.scores_of(expected).value_or(base);
    Parameters finder = start;
    if (options.quick) finder.seed.transitions = 0;
    const TrialSample sample = TrialSample::of(genomes, options.exclusions,
                                               std::min(options.sample_bases, affordable), finder, context);
    fitted.training_bases = sample.training.genomes().target->total_length();
    fitted.held_out_bases = sample.held_out.genomes().target->total_length();
    fitted.evidence = gather_evidence(sample.training.align(start), sample.training.genomes());

    fitted.sample_is_whole = fitted.training_bases + fitted.held_out_bases == genomes.target->total_length();
    Contest contest(sample, {genomes.target, genomes.query, context}, options.quick, fitted);
    contest.try_stock();
    if (fitted.evidence.all_pairs < static_cast<double>(options.min_pairs)) return fitted;
    const Symmetries symmetries{
        options.symmetries.strand,
        options.symmetries.species && std::abs(space.target.gc - space.query.gc) < like_gc};
    const PairModel model =
        PairModel::fitted(symmetric(fitted.evidence.counts, symmetries), fitted.evidence.gaps, expected);
    for (const Rung& rung : std::span(rungs).first(options.quick ? 1 : rungs.size())) {
        const std::optional<Parameters> trained = calibration.scores_of(model.further_apart(rung.lost_share));
        if (trained && contest.try_trained(rung.name, *trained)) break;
    }
    return fitted;
}

}  // namespace orthoweave
