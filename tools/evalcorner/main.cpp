#include "lib/core/error.hpp"
#include "lib/core/parallel.hpp"
#include "tools/common/notes.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"
#include "tools/evalcorner/curves.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

using namespace orthoweave;

namespace {

NamedCurve scheme_named(const std::string& name, double lowest_matches, const Warn& warn) {
    constexpr std::string_view suffix = "+entropy";
    const bool has_entropy = name.ends_with(suffix);
    const std::string scores = name.substr(0, name.size() - (has_entropy ? suffix.size() : 0));
    NamedCurve named{name,
                     {Parameters::from(score_settings(scores, warn)).scoring,
                      has_entropy ? Entropy::paper : Entropy::off}};
    for (int more = 0; more <= 10; more += 2)
        named.levels.push_back(named.scheme.threshold_of(lowest_matches + more));
    return named;
}

std::vector<Segment> read_blocks(Tool& tool) {
    std::vector<Segment> blocks;
    for_each_record(tool.input().alignments(), [&](const Alignment& alignment) {
        for (const Block& block : alignment.blocks) blocks.push_back({alignment.pairing, block});
    });
    return blocks;
}

Table summary_of(const GenomePair& genomes) {
    Composition all;
    for (RecordId id = 0; id < genomes.target->size(); ++id) {
        const Composition own = composition_of(*genomes.target, {id, {0, (*genomes.target)[id].length}});
        all = {all.strong + own.strong, all.plain + own.plain};
    }
    return {
        "summary",
        "The region",
        {"target_bases", "query_bases", "target_gc"},
        {{genomes.target->total_length(), genomes.query->total_length(), share_of(all.strong, all.plain)}},
        true};
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"evalcorner",
               "Compare scoring schemes by the pairs that they align on and off the path of orthology.",
               "evalcorner human.fa mouse.fa --scheme trained.scores --scheme HOXD70 --plot curves.svg"});
    std::vector<std::string> paths;
    std::vector<std::string> names;
    double lowest_matches = 20;
    bool lists_thresholds = false;
    std::string plot_path;
    CommandLine& command_line = tool.command_line();
    command_line.arguments("FILES", "TARGET and QUERY; or ready HSPs, by default on standard input", paths);
    command_line.start_section("Schemes");
    command_line.repeatable_option(
        "--scheme", "FILE|NAME", "As for --scores, with or without +entropy; the first meets each other one",
        [&](const std::string& name) { names.push_back(name); });
    command_line.option("--lowest", "MATCHES", "The lowest threshold, in a scheme's best matches [20]",
                        set_real(lowest_matches, 1, 10'000));
    command_line.start_section("Seeds, the same for all schemes and never filtered");
    tool.flags().take({ParameterGroup::words});
    tool.input().take_record_flags();
    tool.output().give_tables();
    command_line.flag("--all-thresholds", "Add a table of the counts at every threshold, with the corners",
                      set_true(lists_thresholds));
    command_line.option("--plot", "FILE", "Draw right against wrong pairs, as SVG", set_text(plot_path));

    return tool.run(argc, argv, [&] {
        if (paths.size() > 2) throw UsageError("give two sequence files, or one file of HSPs");
        if (names.size() < 2)
            throw UsageError("give --scheme at least twice, as in --scheme HOXD70 --scheme unit");
        std::vector<NamedCurve> curves;
        curves.reserve(names.size());
        for (const std::string& name : names)
            curves.push_back(scheme_named(name, lowest_matches, tool.warner()));
        OutputFile* plot = plot_path.empty() ? nullptr : &tool.open_side_output(plot_path);

        const bool searches = paths.size() == 2;
        const GenomePair genomes =
            searches ? tool.input().read_genomes(paths[0], paths[1])
                     : tool.input()
                           .open(paths.empty() ? "-" : paths[0], RecordKind::alignments, Needs::genomes)
                           .genomes();
        const std::vector<Segment> given = searches ? std::vector<Segment>() : read_blocks(tool);
        const SeedOptions seeds = tool.parameters().seed;
        if (searches)
            warn_if_nothing_to_seed(tool, genomes, seeds.pattern, tool.parameters().unmask ? "" : "--unmask");
        const Context context = tool.context();
        const int side_by_side = std::min(context.threads, static_cast<int>(curves.size()));
        std::vector<SchemeHsps> found(curves.size());
        parallel_for(side_by_side, curves.size(), [&](std::size_t i) {
            const Score lowest = curves[i].levels.front();
            found[i] = searches ? find_hsps(genomes, seeds, curves[i].scheme, lowest,
                                            {.memory = context.memory / side_by_side})
                                : SchemeHsps{rescored_hsps(genomes, given, curves[i].scheme, lowest)};
        });
        note_thinning(tool, found.front().thinned, "");
        for (std::size_t i = 0; i < curves.size(); ++i)
            curves[i].curve = sweep_thresholds(std::move(found[i].hsps), context.threads);
        if (corners_of(curves.front().curve).empty())
            tool.warn(
                fmt::format("{} has no corner, as no threshold adds a wrong pair; try a smaller --lowest",
                            names.front()));

        std::vector<Table> tables = comparison_tables(curves);
        tables.insert(tables.begin(), summary_of(genomes));
        if (lists_thresholds) tables.push_back(threshold_table(curves));
        tool.output().write_tables(tables);
        if (plot != nullptr) draw_curves(curves, *plot);
    });
}
