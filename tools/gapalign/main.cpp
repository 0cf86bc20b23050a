#include "lib/gapped/gapalign.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool({"gapalign", "Grow HSPs into gapped alignments.",
               "seed human.fa mouse.fa | extend | gapalign --format axt > human.mouse.axt"});
    tool.command_line().start_section("Scores, by default those in the input's header");
    tool.take_parameters({ParameterGroup::scores, ParameterGroup::gaps, ParameterGroup::gapped});
    tool.take_records();
    tool.give_records(RecordKind::alignments);

    return tool.run(argc, argv, [&] {
        const GenomePair genomes = tool.open_input(RecordKind::hsps, Tool::Needs::genomes).genomes();
        const Parameters& parameters = tool.parameters();
        align_hsps(genomes, parameters.scoring, parameters.gapped, tool.context(), tool.segments(),
                   tool.open_output<Alignment>(genomes, "target"));
    });
}
