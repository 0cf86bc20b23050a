#include "formats/sequence/sequence_file.hpp"
#include "lib/core/error.hpp"
#include "lib/splice/pins.hpp"
#include "lib/splice/splice.hpp"
#include "tools/common/splice_flags.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <span>
#include <string>

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool({"blest",
               "Stream a database of ESTs past a genomic sequence, and align those that match it closely.",
               "blest locus.fa ests.fa.gz | alnplot --type ests -o ests.svg"});
    std::string genome_path;
    std::string ests_path = "-";
    SpliceOptions options{.min_coverage = 0.7, .min_identity = 0.95};
    Position min_match = 32;
    bool unmask = false;
    CommandLine& command_line = tool.command_line();
    command_line.argument("GENOME", "With its repeats in lower case", genome_path);
    command_line.argument("ESTS", "Of any size; - or none for standard input", ests_path);
    add_splice_flags(command_line, options);
    command_line.option("--min-exact", "LENGTH",
                        "Of the exact match with unmasked bases that picks an EST [32]",
                        set_integer(min_match, 12, 10'000));
    command_line.flag("--unmask", "Let the genome's lower case pick ESTs too", set_true(unmask));
    tool.output().give_records(RecordKind::alignments, "paf");

    return tool.run(argc, argv, [&] {
        const FormatChoice format = tool.output().format();
        if (format.format->name == "stream" || format.format->name == "lav")
            throw UsageError(fmt::format(
                "{} lists every query, which a database is too large for; choose another --format",
                format.format->name));
        if (genome_path == "-" && ests_path == "-")
            throw UsageError("the genome and the ESTs cannot both be standard input");
        refuse_terminal_input(ests_path);
        const auto masked = tool.input().read_genomes(genome_path, "").target;
        const auto genome = std::make_shared<Genome>(*masked);
        genome->unmask();
        const Genome& picker = unmask ? *genome : *masked;
        if (picker.unmasked_length() < min_match)
            tool.warn(
                "the genome has too few bases in upper case to pick any EST; --unmask lets the others count");

        // Every exact match of that length holds one of these words.
        options.word = static_cast<int>(std::min<Position>(min_match, 16));
        options.step = std::min<Position>(min_match - options.word + 1, 17);
        options.min_hsp_score = std::min(options.min_hsp_score, min_match);
        const SplicedAligner::Screen has_exact_match = [&](const GenomePair& genomes,
                                                           std::span<const Segment> hsps) {
            return std::ranges::any_of(hsps, [&](const Segment& hsp) {
                const SequencePair pair{picker.view(hsp.pairing.target), genomes.views(hsp.pairing).query};
                return std::ranges::any_of(exact_runs(pair, hsp.block),
                                           [&](const Block& run) { return run.length >= min_match; });
            });
        };
        const Context context{.threads = tool.context().threads};
        const SplicedAligner aligner(genome, options, context.threads);
        const auto batch = std::make_shared<Genome>(Genome::of_names());
        RecordWriter& writer = tool.open_writer(tool.main_output(), format,
                                                tool.output().write_request({genome, batch}, "none"));
        const auto take_batch = [&](Genome&& ests) {
            *batch = std::move(ests);
            batch->unmask();
            writer.forget_queries();
            aligner.align(
                batch, context,
                [&](RecordId /*est*/, std::span<const Alignment> alignments) { writer.write(alignments); },
                has_exact_match);
        };
        take_batch(read_sequences(ests_path, {.take_batch = take_batch}, tool.warner()).genome);
    });
}
