#include "lib/core/error.hpp"
#include "lib/core/parallel.hpp"
#include "lib/posterior/anchors.hpp"
#include "tools/common/record_pairs.hpp"
#include "tools/common/values.hpp"
#include "tools/globalign/results.hpp"

#include <algorithm>
#include <string>
#include <vector>

using namespace orthoweave;

namespace {

struct Aligned {
    Pairing pairing;
    ConfidentAlignment found;
    bool inner = false;
};

void align_records(Tool& tool, const GenomePair& genomes, Strands strands, const GlobalOptions& options,
                   Results& results) {
    const std::vector<Pairing> pairs = record_pairs(genomes, tool.warner());
    const Context context = tool.context();
    const int across = static_cast<int>(std::min<std::size_t>(context.threads, pairs.size()));
    const int within = across == 1 ? context.threads : 1;
    std::size_t done = 0;
    OrderedPipeline<std::size_t, Aligned>::run(
        across, 4 * across,
        {.next = count_through(0, pairs.size()),
         .work =
             [&](std::size_t index, int /*worker*/, const auto& emit) {
                 Pairing pairing = pairs[index];
                 const Anchors anchors = find_anchors(
                     genomes.views(pairing), genomes.views({pairing.target, pairing.query, Strand::reverse}),
                     strands, within);
                 pairing.strand = anchors.strand;
                 const SequencePair sequences = genomes.views(pairing);
                 emit({pairing,
                       align_globally(sequences, sequences.whole(), anchors.blocks, options, within)});
             },
         .consume =
             [&](const Aligned& aligned, int /*worker*/) {
                 results.write(aligned.pairing, aligned.found, false);
                 context.progress(static_cast<double>(++done) / static_cast<double>(pairs.size()));
             }});
}

void refine(Tool& tool, const GenomePair& genomes, const GlobalOptions& options, Results& results) {
    const Source<Alignment> source = tool.input().alignments();
    const int threads = tool.context().threads;
    for (auto batch = source(); !batch.empty(); batch = source()) {
        OrderedPipeline<std::size_t, Aligned>::run(
            threads, 64 * threads,
            {.next = count_through(0, batch.size()),
             .work =
                 [&](std::size_t index, int /*worker*/, const auto& emit) {
                     const Alignment& old = batch[index];
                     emit({old.pairing,
                           align_globally(genomes.views(old.pairing), {old.target_span(), old.query_span()},
                                          old.blocks, options, 1),
                           old.inner});
                 },
             .consume =
                 [&](const Aligned& aligned, int /*worker*/) {
                     results.write(aligned.pairing, aligned.found, aligned.inner);
                 }});
    }
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"globalign", "Align two loci from end to end, and say how sure each column is.",
               "globalign fly.fa mosquito.fa --conserved blocks.bed -o pair.mfa"});
    GlobalOptions options;
    ResultFlags flags;
    std::string first = "-";
    std::string second = "-";
    bool refines = false;
    Strands strands = Strands::both;
    CommandLine& command_line = tool.command_line();
    command_line.argument("TARGET", "Sequences; with --refine, alignments, and - or none for standard input",
                          first);
    command_line.argument("QUERY", "As many sequences, or else one on either side", second);
    command_line.start_section("Alignment");
    command_line.flag("--refine", "Realign each alignment of the input between its own ends",
                      set_true(refines));
    command_line.option("--strand", "NAME", "Of the query: plus, minus, or the better of both [both]",
                        set_choice(strands, {"both", "plus", "minus"}));
    command_line.option("--band", "BASES", "How far the path may stray from an anchor [40]",
                        set_integer(options.margin, 1, 100'000));
    command_line.option("--max-band", "BASES", "And from the straight way between two anchors [1500]",
                        set_integer(options.max_reach, 1, 100'000));
    command_line.option("--block-cost", "PAIRS", "Expected right pairs that a further gap must gain [0.1]",
                        set_real(options.run_cost, 0, 1000));
    command_line.option("--min-confidence", "P", "Keep only the pieces whose columns are so probable",
                        [&](const std::string& text) { flags.min_confidence = real_value(text, 0, 1); });
    tool.input().take_record_flags();
    tool.output().give_records(RecordKind::alignments, "axt", "axt; with --refine the stream");
    command_line.option("--posteriors", "FILE", "Write each column with its probability",
                        set_text(flags.posteriors_path));
    command_line.option("--conserved", "FILE", "Write the target's constrained blocks as BED",
                        set_text(flags.conserved_path));
    command_line.option("--fitted", "FILE", "Write what was fitted to each pair", set_text(flags.model_path));

    return tool.run(argc, argv, [&] {
        if (refines && second != "-")
            throw UsageError(
                "--refine takes one file of alignments; --target and --query give their sequences");
        if (!refines && first == "-" && second == "-")
            throw UsageError("give a TARGET and a QUERY, or --refine; see globalign --help");
        if (refines) tool.output().set_default_format("stream");
        const GenomePair genomes =
            refines ? tool.input().open(first, RecordKind::alignments, Needs::genomes).genomes()
                    : tool.input().read_genomes(first, second);
        Results results(tool, flags, genomes);
        refines ? refine(tool, genomes, options, results)
                : align_records(tool, genomes, strands, options, results);
    });
}
