#include "lib/core/error.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"
#include "tools/evaltruth/replicates.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

using namespace orthoweave;

namespace {

using Figures = std::vector<std::pair<std::string, Cell>>;

Figures figures_of(const SiteCounts& counts, bool has_constraint) {
    Figures figures;
    for (const auto& [name, ratio] : counts.measures()) {
        if (has_constraint || name.find("constraint") == std::string_view::npos)
            figures.emplace_back(name, share_of(ratio.part, ratio.whole));
    }
    figures.emplace_back("indels", counts.indels);
    figures.emplace_back("true_indels", counts.true_indels);
    for (const auto& [name, count] : counts.named()) figures.emplace_back(name, count);
    return figures;
}

/// A figure that a replicate leaves undefined is averaged over the others.
void add_means(const std::string& input, const std::vector<Figures>& replicates, Table& table) {
    for (std::size_t i = 0; !replicates.empty() && i < replicates.front().size(); ++i) {
        std::vector<double> values;
        bool is_share = false;
        for (const Figures& figures : replicates) {
            if (const auto* count = std::get_if<std::int64_t>(&figures[i].second))
                values.push_back(static_cast<double>(*count));
            if (const auto* share = std::get_if<Share>(&figures[i].second)) {
                values.push_back(share->value);
                is_share = true;
            }
        }
        const auto cell = [&](std::optional<double> value) {
            return !value ? Cell{} : is_share ? Share{*value} : Cell{*value};
        };
        const auto estimate = values.empty() ? std::nullopt : std::optional(estimate_mean(values));
        table.rows.push_back({input, replicates.front()[i].first, estimate ? cell(estimate->mean) : Cell{},
                              estimate ? cell(estimate->standard_error) : Cell{}, std::ssize(values)});
    }
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"evaltruth", "Score alignments against the true one, site by site, over replicates.",
               "evaltruth sim.truth.axt found.mfa --constrained sim.blocks.bed"});
    std::string truth_path;
    std::vector<std::string> paths;
    std::string constrained_path;
    std::optional<bool> global;
    bool skip_empty = false;
    bool each = false;
    CommandLine& command_line = tool.command_line();
    command_line.argument("TRUTH", "The true alignment, in any format; each target record is a replicate",
                          truth_path);
    command_line.arguments("ALIGNMENTS", "A file for each aligner; - or none for standard input", paths);
    command_line.start_section("Scoring");
    command_line.option("--constrained", "FILE", "The constrained blocks, as BED",
                        set_text(constrained_path));
    command_line.flag("--global", "Count bases beyond the ends as gapped [for aligned FASTA]",
                      [&] { global = true; });
    command_line.flag("--local", "Count them as not aligned [for other formats]", [&] { global = false; });
    command_line.flag("--skip-empty", "Leave out replicates with no alignment, as the paper does",
                      set_true(skip_empty));
    command_line.flag("--each", "Add a row for each replicate", set_true(each));
    tool.input().take_record_flags();
    tool.output().give_tables();

    return tool.run(argc, argv, [&] {
        if (paths.empty()) paths.emplace_back("-");
        if (std::ranges::count(paths, "-") + (truth_path == "-" ? 1 : 0) + (constrained_path == "-" ? 1 : 0) >
            1)
            throw UsageError("only one input can be standard input");
        const auto open = [&](const std::string& path) -> RecordReader& {
            return tool.input().open(path, RecordKind::alignments, Needs::names_only);
        };
        Replicates replicates(open(truth_path), tool.warner());
        if (!constrained_path.empty()) replicates.read_constrained(constrained_path);

        Table means{
            "mean", "Means over replicates", {"input", "measure", "mean", "standard_error", "replicates"}};
        Table rows{"replicate", "Replicates", {"input", "target"}};
        for (const auto& figure : figures_of({}, !constrained_path.empty()))
            rows.columns.push_back(figure.first);
        means.shows_all_rows = true;
        for (const std::string& path : paths) {
            RecordReader& reader = open(path);
            const auto results = replicates.judge(reader, global.value_or(reader.text_format() == "fasta"));
            if (results.empty()) throw Error(fmt::format("{}: it holds no true alignment", truth_path));
            std::vector<Figures> figures;
            for (const auto& [name, counts, has_alignments] : results) {
                if (skip_empty && !has_alignments) continue;
                std::vector<Cell>& row = rows.rows.emplace_back(std::vector<Cell>{path, name});
                for (const auto& figure : figures.emplace_back(figures_of(counts, !constrained_path.empty())))
                    row.push_back(figure.second);
            }
            add_means(path, figures, means);
        }
        tool.output().write_tables(each ? std::vector{means, rows} : std::vector{means});
    });
}
