#include "formats/plot/chart_table.hpp"
#include "formats/plot/dot_plot.hpp"
#include "formats/plot/identity_plot.hpp"
#include "formats/plot/synteny_plot.hpp"
#include "lib/core/error.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

namespace {

enum class PlotType { dot, pip, synteny, ests, chart };

PlotWindow window_on(const std::string& region) {
    return [range = NamedRange(region)](std::string_view name) { return range.span_in(name); };
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool(
        {"alnplot",
         "Draw alignments as SVG: a dot plot, percent identity along the target, or the synteny of a net.",
         "alnplot best.axt --type pip --region chr16:1-200000 --genes refseq.bed --repeats human.out "
         "-o pip.svg"});
    PlotOptions options;
    std::optional<PlotType> type;
    bool logarithmic = false;
    bool has_query_region = false;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Plot");
    command_line.option("--type", "NAME",
                        "dot, pip, synteny, ests or chart [synteny for a net, pip with tracks, else dot]",
                        [&](const std::string& name) {
                            set_choice(type.emplace(), {"dot", "pip", "synteny", "ests", "chart"})(name);
                        });
    command_line.option("--region", "NAME[:A-B]", "Show only this of the target",
                        [&](const std::string& text) { options.target_window = window_on(text); });
    command_line.option("--query-region", "NAME[:A-B]", "In a dot plot, show only this of the query",
                        [&](const std::string& text) {
                            options.query_window = window_on(text);
                            has_query_region = true;
                        });
    command_line.option("--genes", "FILE", "A track of the target's genes, from BED12 or GFF3",
                        set_text(options.genes_path));
    command_line.option("--repeats", "FILE", "A track of its repeats, from RepeatMasker's .out or BED",
                        set_text(options.repeats_path));
    command_line.option("--ests", "FILE", "A track of the ESTs that blest aligned to the target",
                        set_text(options.ests_path));
    command_line.option("--query-ests", "FILE", "And of those on the query, carried over by the alignments",
                        set_text(options.query_ests_path));
    command_line.option("--rows", "N", "Rows of a percent-identity plot [4]",
                        set_integer(options.rows, 1, 200));
    command_line.option("--width", "PIXELS", "Of the plot, without its labels [900]",
                        set_integer(options.width, 200, 5000));
    command_line.option("--title", "TEXT", "A heading of your own", set_text(options.title));
    command_line.flag("--log", "Give a chart logarithmic axes", set_true(logarithmic));
    tool.input().take_records();
    tool.output().give_text();

    return tool.run(argc, argv, [&] {
        if (type == PlotType::chart) {
            refuse_terminal_input(tool.input().path());
            LineChart chart = read_chart_table(tool.input().path(), logarithmic);
            chart.title = options.title;
            return draw_chart(chart, tool.main_output());
        }
        if (logarithmic) throw UsageError("--log is for --type chart");
        const bool has_tracks = !options.genes_path.empty() || !options.repeats_path.empty() ||
                                !options.ests_path.empty() || !options.query_ests_path.empty();
        RecordReader& reader = tool.input().open(RecordKind::alignments, Needs::names_or_net);
        const GenomePair genomes = reader.genomes();
        const std::optional<Net> net = reader.read_net();
        const PlotType chosen = type.value_or(net          ? PlotType::synteny
                                              : has_tracks ? PlotType::pip
                                                           : PlotType::dot);
        if (chosen != PlotType::pip && chosen != PlotType::ests && has_tracks)
            throw UsageError("tracks are for --type pip and --type ests");
        if (chosen == PlotType::ests && (!options.ests_path.empty() || !options.query_ests_path.empty()))
            throw UsageError("--type ests draws its input; --ests is for --type pip");
        if (chosen != PlotType::dot && has_query_region) throw UsageError("--query-region is for --type dot");
        if (net && chosen != PlotType::synteny) throw UsageError("a net can only be drawn as --type synteny");
        if (!net && chosen == PlotType::synteny && !reader.read_alignments().empty())
            throw UsageError("--type synteny needs a net, from chainnet");
        if (chosen == PlotType::synteny)
            return draw_synteny_plot(genomes, net.value_or(Net{}), options, tool.warner(),
                                     tool.main_output());
        const auto draw = chosen == PlotType::pip    ? draw_identity_plot
                          : chosen == PlotType::ests ? draw_est_plot
                                                     : draw_dot_plot;
        draw(genomes, tool.input().alignments(), options, tool.warner(), tool.main_output());
    });
}
