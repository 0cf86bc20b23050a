#include "formats/page/run_sections.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

void describe_mask(Html& html, std::string_view side, const Settings& mask) {
    const auto value = [&](std::string_view name) {
        const auto found = mask.find(name);
        return found == mask.end() ? std::string() : found->second;
    };
    const auto bases = [&](std::string_view name) { return parse_integer(value(name)).value_or(0); };
    const auto share = [&](std::string_view name) { return percentage(bases(name), bases("bases")); };
    const std::string source = value("source");
    if (source == "none") return html.paragraph(fmt::format("Nothing of the {} was masked.", side));
    const std::string origin =
        source == "given"   ? "The mask came with the genome."
        : source == "found" ? "The repeats were found in the sequence itself."
                            : fmt::format("{} of the genome came masked, and a search for repeats marked {}.",
                                          share("given_bases"), share("found_bases"));
    html.paragraph(fmt::format("{} of the {} ({}) was masked. {}", share("masked_bases"), side,
                               rounded_bases(bases("masked_bases")), origin));
}

std::vector<Table> dropped_tables(std::vector<DroppedRegion> regions) {
    std::map<std::string, std::pair<Position, Position>> totals;
    for (const DroppedRegion& region : regions) {
        ++totals[region.flag].first;
        totals[region.flag].second += region.span.length();
    }
    Table in_all{"dropped", "In all", {"flag", "regions", "bases"}};
    for (const auto& [flag, total] : totals) in_all.rows.push_back({flag, total.first, total.second});

    std::ranges::stable_sort(regions, std::greater(),
                             [](const DroppedRegion& region) { return region.span.length(); });
    regions.resize(std::min<std::size_t>(regions.size(), 10));
    Table longest{"longest-dropped", "The longest", {"sequence", "start", "end", "flag", "bases"}};
    for (const auto& [sequence, span, flag] : regions)
        longest.rows.push_back({sequence, span.begin + 1, span.end, flag, span.length()});
    return {in_all, longest};
}

Table time_table(const std::vector<StepTime>& steps) {
    Table table{"times", "Seconds for each step", {"step", "jobs", "wall", "CPU"}};
    table.shows_all_rows = true;
    StepTime total{"total"};
    const auto add_row = [&](const StepTime& time) {
        table.rows.push_back(
            {time.step, time.jobs, fmt::format("{:.1f}", time.wall), fmt::format("{:.1f}", time.cpu)});
    };
    for (const StepTime& time : steps) {
        add_row(time);
        total = {total.step, total.jobs + time.jobs, total.wall + time.wall, total.cpu + time.cpu};
    }
    add_row(total);
    return table;
}

Table value_table(const std::string& name, const std::string& title, const NamedValues& values) {
    Table table{name, title, {"name", "value"}};
    table.shows_all_rows = true;
    for (const auto& [key, value] : values) table.rows.push_back({key, value});
    return table;
}

void write_notes(Html& html, const NamedValues& notes) {
    constexpr std::size_t max_notes = 200;
    if (notes.empty()) return;
    html.element("h3", "What the steps noted");
    html.markup("<ul id=\"notes\">\n");
    for (std::size_t i = 0; i < std::min(notes.size(), max_notes); ++i) {
        constexpr std::string_view mark = ": note: ";
        const auto& [step, line] = notes[i];
        const std::size_t found = line.find(mark);
        html.element("li", fmt::format("{}: {}", step,
                                       found == std::string::npos ? line : line.substr(found + mark.size())));
    }
    if (notes.size() > max_notes)
        html.element("li", fmt::format("{} more are in work/notes.", notes.size() - max_notes));
    html.markup("</ul>\n");
}

}  // namespace

void write_repeats_section(Html& html, const ResultsFolder& folder) {
    const auto dropped = folder.dropped();
    if (!dropped && folder.mask("target").empty()) return;
    html.heading("repeats", "Repeats");
    html.paragraph(
        "Repeats are masked so that their many copies do not all align to each other. No alignment starts in "
        "a "
        "masked base, but one that starts beside it may run through it.");
    for (const std::string_view side : {"target", "query"}) {
        if (const Settings mask = folder.mask(side); !mask.empty()) describe_mask(html, side, mask);
    }
    if (!dropped) return;
    if (dropped->empty()) return html.paragraph("No other part of the target was dropped as a repeat.");
    html.paragraph(
        "Some other parts of the target behaved like repeats, and alignments may be missing there. They were "
        "not searched (thin), or had so many alignments that no more were started (max-depth). The file "
        "dropped.bed lists them all.");
    html.tables(dropped_tables(*dropped));
}

void write_chance_section(Html& html, const ResultsFolder& folder) {
    const std::optional<ReversedControl> control = folder.control();
    if (!control) return;
    html.heading("chance", "Could it be chance?");
    html.paragraph(
        "As a control, a sample of up to 2 Mb of the query was aligned twice: as it is, and read backwards "
        "without being complemented. Backwards it has the same composition but is related to nothing, so "
        "whatever it then covers is chance.");
    html.tables({{"control",
                  "Target bases that the sample covers",
                  {"as_it_is", "backwards", "share_that_is_chance"},
                  {{control->real, control->reversed, share_of(control->reversed, control->real)}},
                  true}});
}

void write_making_section(Html& html, const Header& header, const ResultsFolder* folder) {
    if (folder == nullptr && header.commands.empty()) return;
    html.heading("making", "How it was made");
    if (folder != nullptr) write_notes(html, folder->notes());
    if (!header.commands.empty()) {
        html.element("h3", "The commands that the alignments went through");
        html.markup("<ol id=\"commands\">\n");
        for (const std::string& command : header.commands) html.element("li", command);
        html.markup("</ol>\n");
    }
    std::vector<Table> tables;
    if (folder != nullptr) {
        if (const auto times = folder->times(); !times.empty()) tables.push_back(time_table(times));
        if (const auto settings = folder->settings(); !settings.empty())
            tables.push_back(value_table("settings", "Settings of the pipeline", settings));
    }
    Settings parameters = header.settings;
    parameters.insert(header.derived.begin(), header.derived.end());
    if (!parameters.empty())
        tables.push_back(value_table("parameters", "Parameters", {parameters.begin(), parameters.end()}));
    if (!tables.empty()) html.folded_tables("Times, settings and parameters", std::move(tables));
}

}  // namespace orthoweave
