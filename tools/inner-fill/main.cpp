#include <fmt/core.h>

#include "lib/inner/inner.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool({"inner-fill", "Search between adjacent alignments with a shorter seed and a lower threshold.",
               "seed human.fa mouse.fa | extend | gapalign | inner-fill -o human.mouse.axt"});
    bool control = false;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Inner search");
    tool.flags().take({ParameterGroup::inner});
    command_line.flag("--control", "Reverse the query in each gap, and write only the chance finds",
                      [&] { control = true; });
    command_line.start_section("Scores, by default those in the input's header");
    tool.flags().take({ParameterGroup::scores, ParameterGroup::gaps, ParameterGroup::inherited});
    tool.input().take_records();
    tool.input().take_temporary_folder();
    tool.output().give_records(RecordKind::alignments);

    return tool.run(argc, argv, [&] {
        const GenomePair genomes = tool.input().open(RecordKind::alignments, Needs::genomes).genomes();
        InnerOptions options = tool.parameters().inner;
        options.control = control;
        const AlignmentScorer scorer(tool.parameters().scoring);
        // Another program's scores are on a scale of its own.
        const auto on_our_scale = [&, source = tool.input().alignments_by_target()] {
            std::vector<Alignment> batch = source();
            if (tool.flags().upstream()) return batch;
            for (Alignment& alignment : batch)
                alignment.score = scorer.score(alignment.blocks, *letters_of(alignment, genomes));
            return batch;
        };
        std::uint64_t skipped_gaps = 0;
        const Position thinned =
            fill_gaps(genomes, tool.parameters().outer_search(), options, tool.context(), on_our_scale,
                      tool.output().open<Alignment>(genomes, "target"), &skipped_gaps);
        if (skipped_gaps > 0)
            tool.note(fmt::format("{} gaps between repeat copies were not searched; --max-depth changes that",
                                  skipped_gaps));
        if (thinned > 0)
            tool.note(
                fmt::format("{} target bases in gaps were not seeded, as their words are extremely frequent "
                            "on both sides; --thin changes that",
                            thinned));
    });
}
