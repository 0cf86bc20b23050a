#include "formats/annotation/genes.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"
#include "lib/method/presets.hpp"
#include "lib/train/training_set.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"
#include "tools/trainmatrix/fit_report.hpp"
#include "tools/trainmatrix/provenance.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

using namespace orthoweave;

namespace {

struct Request {
    std::vector<std::string> paths;
    std::vector<std::string> excluded_paths;
    TrainOptions training{.max_identity = std::nullopt};
    std::optional<Position> sample;
    std::string preset;
    bool quick = false;
    std::string mask;
    std::optional<Score> unit_threshold;
    bool iterates = false;
    std::string gc_bed_path;
    std::string times_path;

    /// Whether it asks for something that only the paper's way of counting HSPs has.
    bool counts_hsps() const {
        return paths.size() != 2 || training.max_identity || unit_threshold || iterates ||
               training.model != TrainingModel::counts || training.has_gc_classes() || training.context;
    }
    Position hsp_sample() const { return sample.value_or(10'000'000); }
};

void add_flags(Tool& tool, Request& request) {
    TrainOptions& options = request.training;
    CommandLine& command_line = tool.command_line();
    command_line.arguments("FILES", "TARGET and QUERY; or HSPs or alignments, by default on standard input",
                           request.paths);
    command_line.start_section("Training set");
    command_line.repeatable_option("--exclude", "FILE",
                                   "Leave out the target's coding parts, from BED, GFF3 or GTF",
                                   [&](const std::string& path) { request.excluded_paths.push_back(path); });
    command_line.option(
        "--sample", "BASES", "The most to take of the target [4M; 10M when counting HSPs]",
        [&](const std::string& text) { request.sample = length_value(text, 1000, max_position); });
    command_line.option("--min-pairs", "N", "Fail with fewer [1000]", set_length(options.min_pairs, 1));
    command_line.flag("--unmask", "Learn from lower case too", [&] { tool.flags().set("unmask", "yes"); });
    command_line.option("--mask", "NAME",
                        "As in seed: auto, given, find or add [auto; given when counting HSPs]",
                        [&](const std::string& name) { check_setting("mask", request.mask = name); });
    command_line.flag("--no-strand-symmetry", "Count each pair without its complement",
                      [&] { options.symmetries.strand = false; });
    command_line.flag("--no-species-symmetry", "Count each pair without its transpose",
                      [&] { options.symmetries.species = false; });
    command_line.start_section("Comparison with the stock scores");
    command_line.option("--preset", "NAME", "Train for this preset, and compare with it [HOXD70 and HoxD55]",
                        [&](const std::string& name) { preset_settings(request.preset = name); });
    command_line.flag("--quick", "Spend a tenth of an alignment's time, and keep only a clear gain",
                      set_true(request.quick));
    command_line.start_section("Counting HSPs instead, as the paper does, with no comparison");
    command_line.flag("--paper", "Its procedure exactly: --max-identity 70", [&] {
        options.max_identity = options.max_identity.value_or(TrainOptions::paper_identity);
    });
    command_line.option("--max-identity", "PERCENT",
                        "Discard HSPs that are more alike [70, or what keeps half]",
                        [&](const std::string& text) { options.max_identity = real_value(text, 25, 100); });
    command_line.option(
        "--unit-threshold", "SCORE", "Of an HSP at +1 and -1 [what chance seldom reaches]",
        [&](const std::string& text) { request.unit_threshold = integer_value(text, 12, 10'000); });
    command_line.option("--model", "NAME",
                        "counts, or markov for a rate matrix and a time for each HSP [counts]",
                        set_choice(options.model, {"counts", "markov"}));
    command_line.option("--distance", "SUBSTITUTIONS",
                        "A site, for the Markov model's matrix [that of the training set]",
                        [&](const std::string& text) { options.time = 100 * real_value(text, 0.0001, 3); });
    command_line.flag("--iterate", "Find the HSPs again with the new matrix, until it settles",
                      set_true(request.iterates));
    command_line.option("--gc-bins", "N", "Add a matrix for each of N classes of G+C with equal data",
                        set_integer(options.gc_bins, 2, 20));
    command_line.option(
        "--gc-limits", "PERCENTS", "Or for the classes that these divide, such as 40,46",
        [&](const std::string& list) {
            for (const std::string_view limit : split_list(list))
                options.gc_limits.push_back(static_cast<int>(
                    integer_value(limit, options.gc_limits.empty() ? 1 : options.gc_limits.back() + 1, 100)));
        });
    command_line.flag("--context", "Add the 16 x 16 matrix of neighbouring pairs", set_true(options.context));
    tool.input().take_record_flags();
    tool.output().give_text();
    command_line.option("--gc-bed", "FILE", "Write the target's segments by G+C class",
                        set_text(request.gc_bed_path));
    command_line.option("--times", "FILE", "Write each HSP with its time under the Markov model",
                        set_text(request.times_path));
}

void check(const Request& request) {
    const TrainOptions& options = request.training;
    const bool is_markov = options.model == TrainingModel::markov;
    if (request.paths.size() > 2) throw UsageError("give two sequence files, or one file of records");
    if (request.counts_hsps() && (request.quick || !request.preset.empty()))
        throw UsageError(
            "--preset and --quick need TARGET and QUERY, and none of the flags for counting HSPs");
    if (request.iterates && request.paths.size() != 2)
        throw UsageError("--iterate needs TARGET and QUERY, to search them again");
    if (!is_markov && (options.time || !request.times_path.empty()))
        throw UsageError("--distance and --times need --model markov");
    if (is_markov && !options.symmetries.species)
        throw UsageError("a reversible chain is the same for both species; drop --no-species-symmetry");
    if (options.time && options.context)
        throw UsageError("--context holds for the training set's distance alone; drop --distance");
    if (options.gc_bins > 1 && !options.gc_limits.empty())
        throw UsageError("give --gc-bins or --gc-limits, not both");
    if (!request.gc_bed_path.empty() && !options.has_gc_classes())
        throw UsageError("--gc-bed needs --gc-bins or --gc-limits");
}

Exclusions read_exclusions(std::span<const std::string> paths) {
    Exclusions exclusions;
    for (const std::string& path : paths) {
        for (const Gene& gene : read_genes(path)) {
            for (const Interval part :
                 intersection(gene.exons, IntervalSet{gene.coding.empty() ? gene.span() : gene.coding}))
                exclusions[gene.sequence].push_back(part);
        }
    }
    for (auto& [name, spans] : exclusions) spans = united(std::move(spans));
    return exclusions;
}

void warn_of_foreign_names(Tool& tool, const Exclusions& exclusions, const Genome& target) {
    if (!exclusions.empty() &&
        std::ranges::none_of(target, [&](const auto& record) { return exclusions.contains(record.name); }))
        tool.warn(fmt::format("--exclude names none of the target's sequences, but such as {}",
                              excerpt(exclusions.begin()->first)));
}

void warn_if_thin(Tool& tool, double pairs) {
    constexpr double ample_pairs = 5000;  // the rarest pairs of bases are then known to within a tenth
    if (pairs < ample_pairs)
        tool.warn(fmt::format(
            "the scores rest on only {:.0f} aligned pairs; longer sequences would make them surer", pairs));
}

/// The default: learn from gapped alignments, and compare the result with the stock scores.
void fit_and_compare(Tool& tool, const Request& request) {
    FitOptions options{.preset = request.preset,
                       .min_pairs = request.training.min_pairs,
                       .symmetries = request.training.symmetries,
                       .quick = request.quick,
                       .exclusions = read_exclusions(request.excluded_paths)};
    options.sample_bases = request.sample.value_or(options.sample_bases);
    if (request.mask.empty() && !tool.parameters().unmask) tool.flags().set("mask", "auto");
    const GenomePair genomes = tool.input().read_genomes(request.paths[0], request.paths[1]);
    if (genomes.target == genomes.query)
        throw UsageError(
            "a genome would only teach that it matches itself; for its duplications, use seed --self | "
            "extend | trainmatrix");
    warn_of_foreign_names(tool, options.exclusions, *genomes.target);
    const FittedScores fitted = fit_scores(genomes, options, tool.context());
    if (!request.quick && fitted.evidence.all_pairs < static_cast<double>(options.min_pairs)) {
        throw Error(
            fmt::format("only {:.0f} aligned pairs are left to train on, and --min-pairs is {}; give longer "
                        "related sequences",
                        fitted.evidence.all_pairs, options.min_pairs));
    }
    if (!request.quick && !fitted.result().held_out)
        throw Error("no scores were found under which DNA of this composition does not align by chance");
    write_fitted(fitted,
                 {fmt::format("Trained by Orthoweave {}: {}", project_version(),
                              tool.command_line().recorded_command()),
                  fmt::format("target {}: {} bases", request.paths[0], genomes.target->total_length()),
                  fmt::format("query {}: {} bases", request.paths[1], genomes.query->total_length())},
                 tool.main_output());
    if (fitted.result().is_trained) warn_if_thin(tool, total(fitted.evidence.counts));
    tool.note(verdict_of(fitted));
}

bool differ_by_rounding(const Matrix& a, const Matrix& b) {
    for (std::size_t i = 0; i < 16; ++i) {
        if (std::abs(a[i / 4][i % 4] - b[i / 4][i % 4]) > 1) return false;
    }
    return true;
}

/// The procedure of Chiaromonte et al. (2002), and its refinements.
class Training {
public:
    Training(Tool& tool, const Request& request)
        : tool_(tool), request_(request), exclusions_(read_exclusions(request.excluded_paths)) {
        provenance_.command = tool.command_line().recorded_command();
        request.paths.size() == 2 ? from_sequences() : from_records();
        warn_of_foreign_names(tool, exclusions_, *genomes_.target);
        warn_if_thin(tool, total(trained_.counts));
        provenance_.has_own_gap_penalties = set_gap_penalties(trained_, provenance_.gaps);
    }

    void write() {
        write_trained(trained_, provenance_, tool_.main_output());
        if (!request_.times_path.empty())
            write_times(trained_, genomes_, tool_.open_side_output(request_.times_path));
        if (!request_.gc_bed_path.empty())
            write_gc_segments(trained_.scoring, *genomes_.target,
                              tool_.open_side_output(request_.gc_bed_path));
    }

private:
    void train(std::vector<Observation> observations) {
        if (request_.training.has_gc_classes() && !gc_map_) gc_map_.emplace(*genomes_.target);
        trained_ = train_scores(std::move(observations), request_.training, gc_map_ ? &*gc_map_ : nullptr);
    }

    void from_sequences() {
        genomes_ = tool_.input().read_genomes(request_.paths[0], request_.paths[1]);
        TrainingSearch search(genomes_, exclusions_, request_.hsp_sample(), request_.unit_threshold,
                              tool_.context());
        provenance_.source = {
            fmt::format("target {}: {} of its {} bases", request_.paths[0], search.sampled_bases(),
                        genomes_.target->total_length()),
            fmt::format("query {}: {} bases", request_.paths[1], genomes_.query->total_length()),
            fmt::format("the maximal chain of HSPs that score {} at +1 and -1", search.unit_threshold())};
        train(search.observe());
        if (request_.iterates) iterate(search);
        provenance_.gaps = search.count_gaps(trained_);
    }

    void iterate(TrainingSearch& search) {
        constexpr int most_rounds = 20;
        for (int round = 1; round <= most_rounds; ++round) {
            const Matrix last = trained_.scoring.matrix;
            train(search.observe(&trained_));
            if (!differ_by_rounding(last, trained_.scoring.matrix)) continue;
            provenance_.source.push_back(
                fmt::format("settled after {} more rounds under its own scores", round));
            return;
        }
        tool_.warn(provenance_.source.emplace_back(
            fmt::format("the matrix had not settled after {} more rounds", most_rounds)));
    }

    void from_records() {
        const std::string path = request_.paths.empty() ? "-" : request_.paths[0];
        const auto needs = request_.training.has_gc_classes() ? Needs::genomes : Needs::names_only;
        genomes_ = tool_.input().open(path, RecordKind::alignments, needs).genomes();
        provenance_.source = {
            fmt::format("the gap-free blocks of {}", path == "-" ? "standard input" : path)};
        BlockSample sample(exclusions_, request_.hsp_sample(), tool_.parameters().unmask);
        for_each_record(tool_.input().alignments(), [&](const Alignment& alignment) {
            sample.add(alignment, genomes_);
            provenance_.gaps.add(alignment);
        });
        train(sample.take());
        if (provenance_.gaps.gaps > 0 || !genomes_.has_bases()) return;
        std::vector<Segment> hsps;
        for (const Observation& hsp : trained_.used)
            hsps.push_back({hsp.pairing, hsp.block, hsp.block.length});
        provenance_.gaps = count_gaps_round(std::move(hsps), genomes_, trained_, tool_.context());
    }

    Tool& tool_;
    const Request& request_;
    Exclusions exclusions_;
    GenomePair genomes_;
    std::optional<GcMap> gc_map_;
    TrainedScores trained_;
    Provenance provenance_;
};

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"trainmatrix", "Learn substitution scores and gap penalties from a pair of genomes.",
               "trainmatrix human.fa mouse.fa --exclude refseq.bed -o human.mouse.scores"});
    Request request;
    add_flags(tool, request);
    return tool.run(argc, argv, [&] {
        check(request);
        if (!request.mask.empty()) tool.flags().set("mask", request.mask);
        if (request.counts_hsps()) return Training(tool, request).write();
        fit_and_compare(tool, request);
    });
}
