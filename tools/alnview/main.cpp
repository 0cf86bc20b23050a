#include <fmt/core.h>

#include "formats/score_file.hpp"
#include "formats/text/net.hpp"
#include "lib/core/error.hpp"
#include "lib/core/reshape.hpp"
#include "tools/alnview/filter.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

namespace {

void print_header(const RecordReader& reader, OutputFile& file) {
    for (const std::string& line : reader.header().to_lines()) file.write(on_one_line(line) + '\n');
    const GenomePair genomes = reader.genomes();
    for (const auto& [genome, role] :
         {std::pair{genomes.target.get(), "target"}, {genomes.query.get(), "query"}}) {
        if (!genome->is_complete()) continue;
        for (const Genome::Record& record : *genome)
            file.write(fmt::format("sequence {} {} {}\n", role, record.name, record.length));
    }
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"alnview", "Convert and filter alignments, HSPs or hits.",
               "alnview all.ows --min-identity 70 --region chr7:1-2M -o some.maf.gz"});
    AlignmentFilter filter;
    bool header_only = false;
    bool swap = false;
    std::optional<Position> max_gap;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Filters");
    filter.add_flags(command_line);
    command_line.start_section("Changes, after the filters");
    command_line.option("--max-gap", "BASES", "Split at longer gaps, and at gaps in both sequences",
                        [&](const std::string& text) { max_gap = length_value(text, 0, max_position); });
    command_line.flag("--swap", "Exchange the target and the query", set_true(swap));
    tool.input().take_records();
    tool.input().take_temporary_folder();
    tool.output().give_records_like_input();
    command_line.flag("--header", "Print only the header: parameters, commands and sequences",
                      set_true(header_only));

    return tool.run(argc, argv, [&] {
        RecordReader& reader = tool.input().open(std::nullopt, Needs::names_or_net);
        if (header_only) return print_header(reader, tool.main_output());
        const GenomePair genomes = reader.genomes();
        if (const std::optional<Net> net = reader.read_net()) {
            if (!filter.keeps_all() || swap || max_gap || tool.output().has_chosen_format())
                throw UsageError(
                    "a net holds no alignments to filter or convert; chainnet --netted writes them");
            return write_net(*net, genomes, tool.main_output());
        }

        const AlignmentScorer scorer(tool.parameters().scoring);
        ScoreSignificance significance(tool, genomes);
        // The rivals count whether or not the filters keep them.
        const ShownSignificance shown = tool.output().format().format->significance;
        const Source<Alignment> alignments =
            filter.needs_mappings() || (shown == ShownSignificance::evalue_and_mapping && !swap)
                ? with_mappings(tool.input().alignments(), genomes, significance,
                                tool.input().temporary_folder())
                : tool.input().alignments();
        if (swap) {
            if (const auto space = SearchSpace::of(genomes, reader.header().settings))
                tool.flags().set(std::string(SearchSpace::setting),
                                 SearchSpace{space->query, space->target}.text());
            for (const auto& [name, value] : matrix_settings(swapped(scorer.scoring()).matrix))
                tool.flags().set(name, value);
        }
        const Sink<Alignment> sink =
            tool.output().open<Alignment>(swap ? GenomePair{genomes.query, genomes.target} : genomes,
                                          swap || max_gap ? "none" : reader.header().order);
        const auto write = [&](Alignment& alignment) {
            // Simulating the exchanged genomes would give an E-value a little different from the same
            // alignment's.
            if (swap && shown != ShownSignificance::none) significance.fill_in(alignment);
            if (swap) alignment = swapped(std::move(alignment), genomes);
            sink({&alignment, 1});
        };
        for_each_record(alignments, [&](Alignment& alignment) {
            if (!filter.keeps(alignment, genomes, significance)) return;
            if (!max_gap) return write(alignment);
            const std::optional<Mapping> mapping = alignment.remarks.mapping;
            for (Alignment& piece : split_at_gaps(std::move(alignment), *max_gap, scorer, genomes)) {
                piece.remarks.mapping = mapping;
                write(piece);
            }
        });
    });
}
