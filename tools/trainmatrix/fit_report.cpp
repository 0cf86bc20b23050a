#include "tools/trainmatrix/fit_report.hpp"

#include <fmt/format.h>

#include "formats/io/fields.hpp"
#include "formats/score_file.hpp"

namespace orthoweave {

namespace {

Position held_out_net(const Candidate& candidate) { return candidate.held_out.value_or(Yield{}).net(); }

/// The one of its kind that aligns most of the held-out sample. Null if none was tried.
const Candidate* best_of(const FittedScores& fitted, bool trained) {
    const Candidate* best = nullptr;
    for (const Candidate& candidate : fitted.candidates) {
        if (candidate.is_trained == trained && candidate.held_out &&
            (best == nullptr || held_out_net(candidate) > held_out_net(*best)))
            best = &candidate;
    }
    return best;
}

void describe_evidence(const FittedScores& fitted, std::vector<std::string>& lines) {
    const Evidence& evidence = fitted.evidence;
    const double pairs = total(evidence.counts);
    lines.push_back(fmt::format("G+C is {:.1f}% in the target and {:.1f}% in the query",
                                100 * fitted.space.target.gc, 100 * fitted.space.query.gc));
    lines.push_back(
        fmt::format("in {} bases of the target, {} alignments have {:.0f} pairs at {:.1f}% identity",
                    fitted.training_bases, evidence.alignments, evidence.all_pairs, evidence.identity));
    lines.push_back(fmt::format(
        "learnt from {:.0f} pairs and {} gaps, in stretches of up to {:.1f}% identity; the prior has {:.1f}% "
        "of the weight",
        pairs, evidence.gaps.gaps, evidence.max_identity, 100 * prior_pairs / (prior_pairs + pairs)));
}

void describe_comparison(const FittedScores& fitted, std::vector<std::string>& lines) {
    lines.push_back(fmt::format("bases aligned, and aligned to the reversed query, of {} held out:",
                                fitted.held_out_bases));
    for (const Candidate& candidate : fitted.candidates) {
        std::string line = fmt::format("  {:<24}", candidate.name);
        if (const auto& yield = candidate.held_out) {
            line += fmt::format("{:9} {:7}", yield->bases, yield->by_chance);
        } else {
            line += "not tried, as it aligns DNA of this composition by chance";
        }
        if (const auto& yield = candidate.overall)
            line += fmt::format("   (in the whole {} {} and {})", fitted.sample_is_whole ? "pair" : "sample",
                                yield->bases, yield->by_chance);
        lines.push_back(line);
    }
}

}  // namespace

void write_fitted(const FittedScores& fitted, std::vector<std::string> source, OutputFile& file) {
    std::vector<std::string> lines = std::move(source);
    if (fitted.training_bases > 0) {
        describe_evidence(fitted, lines);
        describe_comparison(fitted, lines);
    }
    if (fitted.result().overall) {
        const Parameters& result = fitted.result().parameters;
        if (const auto evalues = EValues::estimate(result.scoring, fitted.space))
            lines.push_back(
                fmt::format("under the result, random genomes like these have {:.2g} alignments that reach L",
                            evalues->of(result.gapped.min_score)));
    }
    lines.push_back("result: " + fitted.result().name);
    const Parameters& chosen = fitted.result().parameters;
    // The first two would otherwise follow the best match, which is not 100 in a trained matrix.
    Settings further{{"inner-threshold", std::to_string(chosen.inner.min_score)},
                     {"close-threshold", std::to_string(chosen.inner.close_min_score)}};
    if (chosen.extend.entropy == Entropy::off) further["entropy"] = "off";
    write_score_file(
        chosen.scoring,
        {chosen.extend.x_drop, chosen.gapped.y_drop, chosen.extend.min_score, chosen.gapped.min_score}, lines,
        file, further);
}

std::string verdict_of(const FittedScores& fitted) {
    const Candidate& result = fitted.result();
    if (fitted.training_bases == 0)
        return fmt::format(
            "the target is too small to train on within a tenth of the time, so the scores are those of {}",
            result.name);
    const std::string pairs = with_commas(std::llround(total(fitted.evidence.counts)));
    const Candidate* other = best_of(fitted, !result.is_trained);
    if (other == nullptr) {
        return result.is_trained
                   ? fmt::format(
                         "the scores are trained on {} pairs; the stock ones would align these genomes by "
                         "chance",
                         pairs)
                   : fmt::format("{} pairs give no usable scores, so the scores are those of {}", pairs,
                                 result.name);
    }
    const Candidate& trained = result.is_trained ? result : *other;
    const Candidate& stock = result.is_trained ? *other : result;
    std::string verdict =
        fmt::format("scores trained on {} pairs align {} bases of a held-out sample, and {} aligns {}; ",
                    pairs, with_commas(held_out_net(trained)), stock.name, with_commas(held_out_net(stock)));
    if (!result.is_trained) return verdict + "that is no sure gain, so the scores are those of " + stock.name;
    const bool is_lenient = &result != &*std::ranges::find_if(fitted.candidates, &Candidate::is_trained);
    return verdict + (is_lenient ? "the trained scores are chosen, but had to be made lenient for that, so "
                                   "more of their pairs are wrong; --preset medium gives stricter ones"
                                 : "the trained scores are chosen");
}

}  // namespace orthoweave
