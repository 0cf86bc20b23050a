#include "lib/core/error.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"
#include "tools/lift-coords/origins.hpp"

using namespace orthoweave;

namespace {

void add_side_options(CommandLine& command_line, LiftSide& side) {
    const std::string& role = side.role;
    command_line.option("--" + role + "-map", "FILE",
                        "The " + role + "'s map from repeat-strip, or a UCSC .lft", set_text(side.map_path));
    command_line.flag("--" + role + "-chunks", "Lift its records that are named name:start-end",
                      [&] { side.chunk_names = true; });
    command_line.option("--original-" + role, "FILE", "The sequences that its chunks are from",
                        set_text(side.original_path));
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"lift-coords", "Map HSPs or alignments back to the sequences before repeat-strip or chunking.",
               "seed h.fa m.fa | extend | gapalign | lift-coords --target-map human.map --query-map "
               "mouse.map -o hm.axt"});
    LiftSide target{"target"};
    LiftSide query{"query"};
    std::optional<Position> first_base;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Maps");
    add_side_options(command_line, target);
    add_side_options(command_line, query);
    command_line.option("--chunk-origin", "0|1",
                        "What the start in a chunk's name counts from [as its length shows]",
                        [&](const std::string& text) { first_base = integer_value(text, 0, 1); });
    command_line.start_section("Scores, by default those in the input's header");
    tool.flags().take({ParameterGroup::scores, ParameterGroup::gaps});
    tool.input().take_records();
    tool.output().give_records_like_input("stream");

    return tool.run(argc, argv, [&] {
        if (!target.is_lifted() && !query.is_lifted())
            throw UsageError("give --target-map, --query-map, --target-chunks or --query-chunks");
        const GenomePair genomes = tool.input().open(RecordKind::alignments, Needs::names_only).genomes();
        const Lift target_lift = plan_lift(target, genomes.target, first_base, tool.warner());
        const bool one_genome = genomes.query == genomes.target && !query.map_path.empty() &&
                                query.map_path == target.map_path &&
                                query.original_path == target.original_path;
        const Lift query_lift =
            one_genome ? target_lift : plan_lift(query, genomes.query, first_base, tool.warner());
        lift_alignments(genomes, target_lift, query_lift, tool.parameters().scoring,
                        tool.input().alignments(),
                        tool.output().open<Alignment>({target_lift.original, query_lift.original}, "none"));
    });
}
