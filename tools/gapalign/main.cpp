#include <fmt/core.h>

#include "formats/annotation/bed.hpp"
#include "lib/gapped/gapalign.hpp"
#include "tools/common/notes.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool({"gapalign", "Grow HSPs into gapped alignments.",
               "seed human.fa mouse.fa | extend | gapalign --format axt > human.mouse.axt"});
    std::string deep_path;
    tool.command_line().start_section("Scores, by default those in the input's header");
    tool.flags().take({ParameterGroup::scores, ParameterGroup::gaps, ParameterGroup::gapped});
    tool.input().take_records();
    tool.output().give_records(RecordKind::alignments);
    tool.command_line().option("--deep-bed", "FILE", "Write the target regions that reached --max-depth",
                               set_text(deep_path));

    return tool.run(argc, argv, [&] {
        OutputFile* deep_file = deep_path.empty() ? nullptr : &tool.open_side_output(deep_path);
        const GenomePair genomes = tool.input().open(RecordKind::hsps, Needs::genomes).genomes();
        const Parameters& parameters = tool.parameters();
        const DepthReport report =
            align_hsps(genomes, parameters.scoring, parameters.gapped, tool.context(),
                       tool.input().segments(), tool.output().open<Alignment>(genomes, "target"));
        if (deep_file != nullptr) write_bed(report.regions, *genomes.target, *deep_file);
        note_depth(tool, report, parameters.gapped, "--max-depth changes that, and --deep-bed lists them");
    });
}
