#include "lib/core/error.hpp"
#include "tools/alnplot/dot_plot.hpp"
#include "tools/alnplot/identity_plot.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

namespace {

enum class PlotType { dot, pip };

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"alnplot", "Draw alignments as SVG: a dot plot, or percent identity along the target.",
               "alnplot best.axt --type pip --region chr16:1-200000 --genes refseq.bed --repeats human.out "
               "-o pip.svg"});
    PlotOptions options;
    std::optional<PlotType> type;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Plot");
    command_line.option(
        "--type", "NAME", "dot or pip [pip if there are tracks, else dot]", [&](const std::string& name) {
            type = static_cast<PlotType>(choice_value(name, std::array<std::string_view, 2>{"dot", "pip"}));
        });
    command_line.option("--region", "NAME[:A-B]", "Show only this of the target",
                        [&](const std::string& text) { options.target_region = NamedRange(text); });
    command_line.option("--query-region", "NAME[:A-B]", "In a dot plot, show only this of the query",
                        [&](const std::string& text) { options.query_region = NamedRange(text); });
    command_line.option("--genes", "FILE", "A track of the target's genes, from BED12 or GFF3",
                        set_text(options.genes_path));
    command_line.option("--repeats", "FILE", "A track of its repeats, from RepeatMasker's .out or BED",
                        set_text(options.repeats_path));
    command_line.option("--rows", "N", "Rows of a percent-identity plot [4]",
                        set_integer(options.rows, 1, 200));
    command_line.option("--width", "PIXELS", "Of the plot, without its labels [900]",
                        set_integer(options.width, 200, 5000));
    command_line.option("--title", "TEXT", "A heading of your own", set_text(options.title));
    tool.take_records();
    tool.give_text();

    return tool.run(argc, argv, [&] {
        const bool has_tracks = !options.genes_path.empty() || !options.repeats_path.empty();
        const PlotType chosen = type.value_or(has_tracks ? PlotType::pip : PlotType::dot);
        if (chosen != PlotType::pip && has_tracks)
            throw UsageError("--genes and --repeats are for --type pip");
        if (chosen == PlotType::pip && options.query_region)
            throw UsageError("--query-region is not for --type pip");
        const GenomePair genomes = tool.open_input(RecordKind::alignments, Tool::Needs::names_only).genomes();
        (chosen == PlotType::pip ? draw_identity_plot : draw_dot_plot)(genomes, tool.alignments(), options,
                                                                       tool.warner(), tool.main_output());
    });
}
