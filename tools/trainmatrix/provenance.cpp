#include "tools/trainmatrix/provenance.hpp"

#include "formats/io/fields.hpp"
#include "formats/report.hpp"
#include "formats/score_file.hpp"
#include "lib/core/letters.hpp"
#include "lib/method/parameters.hpp"
#include "tools/common/runner.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

namespace orthoweave {

namespace {

double gc_share(const PairTable& counts) {
    double strong = 0;
    for (const int base : {1, 2}) strong += std::accumulate(counts[base].begin(), counts[base].end(), 0.0);
    return strong / total(counts);
}

/// Pearson's, between the times and the G+C of the HSPs.
double correlation_with_gc(const TrainedScores& trained) {
    const std::vector<double>& times = trained.markov->times;
    const auto count = static_cast<double>(times.size());
    const double mean_time = std::accumulate(times.begin(), times.end(), 0.0) / count;
    double mean_gc = 0;
    for (const Observation& hsp : trained.used) mean_gc += gc_share(hsp.counts()) / count;
    double both = 0;
    double time_squares = 0;
    double gc_squares = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const double gc = gc_share(trained.used[i].counts()) - mean_gc;
        both += gc * (times[i] - mean_time);
        time_squares += (times[i] - mean_time) * (times[i] - mean_time);
        gc_squares += gc * gc;
    }
    return both == 0 ? 0 : both / std::sqrt(time_squares * gc_squares);
}

void describe_markov(const TrainedScores& trained, std::vector<std::string>& lines) {
    const RateMatrix& chain = trained.markov->chain;
    std::vector<double> times = trained.markov->times;
    std::ranges::sort(times);
    lines.emplace_back("Markov model, with time in substitutions per 100 sites");
    lines.push_back(fmt::format("frequencies {:.4f}", fmt::join(chain.frequencies, " ")));
    for (int base = 0; base < 4; ++base)
        lines.push_back(
            fmt::format("rates {} {:10.6f}", plain_bases[base], fmt::join(chain.rates[base], " ")));
    lines.push_back(fmt::format(
        "time {:.2f} for the matrix; the HSPs' quartiles are {:.2f}, {:.2f} and {:.2f}", trained.time,
        times[times.size() / 4], times[times.size() / 2], times[times.size() * 3 / 4]));
    lines.push_back(
        fmt::format("correlation of the HSPs' times with their G+C: {:.3f}", correlation_with_gc(trained)));
}

}  // namespace

void write_trained(const TrainedScores& trained, const Provenance& provenance, OutputFile& file) {
    std::vector<std::string> lines{
        fmt::format("Trained by Orthoweave {}: {}", project_version(), provenance.command)};
    lines.insert(lines.end(), provenance.source.begin(), provenance.source.end());
    const double pairs = total(trained.counts);
    lines.push_back(fmt::format(
        "{} HSPs with {:.0f} pairs, at {:.1f}% identity and {:.1f}% G+C; {} more were too alike, at over {}%",
        trained.used.size(), pairs, 100 * matches(trained.counts) / pairs, 100 * gc_share(trained.counts),
        trained.too_alike, trained.max_identity));
    lines.push_back(fmt::format("a bit is {:.1f} score units", trained.scale * std::log(2.0)));
    if (trained.markov) describe_markov(trained, lines);
    const GapCounts& gaps = provenance.gaps;
    lines.push_back(provenance.has_own_gap_penalties
                        ? fmt::format("gap penalties from {} gaps of {} bases among {} pairs", gaps.gaps,
                                      gaps.gap_bases, gaps.pairs)
                        : "gap penalties are HOXD70's on this scale, as too few gaps were seen");
    lines.emplace_back(
        "the thresholds and the drops give chance the same odds as lastz's defaults do under HOXD70");

    const Parameters usual;
    const Score threshold = on_scale_of(trained, usual.extend.min_score);
    write_score_file(trained.scoring,
                     {on_scale_of(trained, usual.extend.x_drop), on_scale_of(trained, usual.gapped.y_drop),
                      threshold, threshold},
                     lines, file);
}

void write_times(const TrainedScores& trained, const GenomePair& genomes, OutputFile& file) {
    file.write("#target\tstart\tend\tquery\tstrand\tpairs\tidentity\tgc\ttime\n");
    for (std::size_t i = 0; i < trained.used.size(); ++i) {
        const Observation& hsp = trained.used[i];
        const PairTable counts = hsp.counts();
        file.write(fmt::format("{}\t{}\t{}\t{}\t{}\t{:.0f}\t{:.4f}\t{:.4f}\t{:.3f}\n",
                               (*genomes.target)[hsp.pairing.target].name, hsp.block.target,
                               hsp.block.end().target, (*genomes.query)[hsp.pairing.query].name,
                               strand_sign(hsp.pairing.strand), total(counts),
                               matches(counts) / total(counts), gc_share(counts), trained.markov->times[i]));
    }
}

void write_gc_segments(const Scoring& scoring, const Genome& target, OutputFile& file) {
    const MatrixChoice choice(scoring, target);
    for (RecordId id = 0; id < target.size(); ++id) {
        for (Position begin = 0, end = 0; begin < target[id].length; begin = end) {
            const std::size_t own = choice.class_at(id, begin);
            while (end < target[id].length && choice.class_at(id, end) == own)
                end = std::min(end + GcMap::tile, target[id].length);
            file.write(fmt::format("{}\t{}\t{}\tgc{}\n", target[id].name, begin, end,
                                   scoring.gc_classes[own].from_percent));
        }
    }
}

}  // namespace orthoweave
