#include <fmt/core.h>

#include "lib/core/error.hpp"
#include "lib/extend/extend.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

namespace {

void warn_if_filtered_for_other_goal(Tool& tool) {
    const std::optional<Parameters>& seeded = tool.flags().upstream();
    if (!seeded || seeded->seed.exhaustive) return;
    if (tool.parameters().scoring.matrix != seeded->scoring.matrix) {
        tool.warn(
            "seed filtered the hits for another matrix, so HSPs may be missed; give the scores to seed "
            "instead");
    } else if (tool.parameters().extend.min_score < seeded->extend.min_score) {
        tool.warn(
            fmt::format("seed filtered the hits for a threshold of {}, so weaker HSPs may be missed; give -K "
                        "to seed instead",
                        seeded->extend.min_score));
    }
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"extend", "Extend seed hits without gaps into high-scoring segment pairs (HSPs).",
               "seed human.fa mouse.fa | extend --format segments > hsps.segments"});
    tool.command_line().start_section("Scores, by default those in the input's header");
    tool.flags().take(
        {ParameterGroup::scores, ParameterGroup::extend, ParameterGroup::gaps, ParameterGroup::gapped});
    tool.input().take_records();
    tool.output().give_records(RecordKind::hsps);

    return tool.run(argc, argv, [&] {
        const RecordReader& reader = tool.input().open(RecordKind::hits, Needs::genomes);
        if (tool.parameters().extend.chain && reader.header().order == "shard")
            throw UsageError("--chain needs all the hits, not those of one --shard");
        const GenomePair genomes = reader.genomes();
        warn_if_filtered_for_other_goal(tool);
        const Parameters& parameters = tool.parameters();
        extend_hits(genomes, parameters.scoring, parameters.extend, tool.context(), tool.input().segments(),
                    tool.output().open<Segment>(genomes, "query"));
    });
}
