#include <fmt/core.h>

#include "lib/chain/chains.hpp"
#include "tools/common/gap_cost_flag.hpp"
#include "tools/common/significance.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool(
        {"axtchain", "Chain alignments, as UCSC's axtChain does, best chain first.",
         "seed human.fa mouse.fa | extend | gapalign | axtchain --linear-gap medium > human.mouse.chain"});
    ChainOptions options;
    std::optional<Score> min_score;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Chains");
    GapCostFlag gap_costs(tool);
    command_line.option(
        "--min-score", "SCORE", "Lowest score of a chain [the preset's, else 1000]",
        [&](const std::string& text) { min_score = integer_value(text, -max_threshold, max_threshold); });
    const MaxEValue max_evalue(tool, "Also drop chains whose score has a higher E-value");
    command_line.flag("--anti-repeat", "Drop chains made mostly of repeats or simple sequence",
                      set_true(options.drops_repeats));
    command_line.start_section("Scores, by default those in the input's header");
    tool.flags().take({ParameterGroup::scores});
    tool.input().take_records();
    tool.input().take_temporary_folder();
    tool.output().give_records(RecordKind::alignments, "chain");

    return tool.run(argc, argv, [&] {
        gap_costs.settle();
        if (min_score) tool.flags().set("chain-threshold", std::to_string(*min_score));
        const GenomePair genomes = tool.input().open(RecordKind::alignments, Needs::names_only).genomes();
        options.min_score = max_evalue.raised(tool.parameters().min_chain_score, genomes);
        options.gap_costs = gap_costs.costs();

        AlignmentSorter by_score = tool.input().sorter(score_order(genomes));
        bool has_input = false;
        const Source<Alignment> alignments =
            filtered(tool.input().sorted_alignments(pairing_order),
                     [&](const Alignment& /*any*/) { return has_input = true; });
        const std::uint64_t dropped = make_chains(genomes, tool.parameters().scoring.matrix, options,
                                                  tool.context().threads, alignments, by_score.sink());
        if (dropped > 0) tool.note(fmt::format("--anti-repeat dropped {} chains", dropped));
        const Sink<Alignment> sink = tool.output().open<Alignment>(genomes, "score");
        std::uint64_t count = 0;
        for_each_record(by_score.sorted(), [&](Alignment& chain) {
            chain.remarks.id = std::to_string(++count);
            sink({&chain, 1});
        });
        if (has_input && count + dropped == 0)
            tool.warn(fmt::format("no chain scores {}, so the output is empty; --min-score changes that",
                                  options.min_score));
    });
}
