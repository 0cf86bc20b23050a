#include "formats/page/run_sections.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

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
    if (bases("lifted_bases") > 0)
        html.paragraph(fmt::format(
            "{} of the {} came in lower case that was not taken for a mask, and was searched like the rest.",
            share("lifted_bases"), side));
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

void write_files(Html& html, const ResultsFolder& folder) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 18> files{{
        {"multiple.maf.gz", "The multiple alignment."},
        {"tree.nwk", "The tree that it was aligned by."},
        {"conserved.bed", "The conserved elements."},
        {"conservation.bedGraph.gz", "For each base, the probability that it lies in one."},
        {"all.axt.gz", "All the alignments."},
        {"best.axt.gz", "The best alignment for each target base."},
        {"best.bam", "The same, sorted and indexed for IGV and JBrowse 2."},
        {"best.paf.gz", "The same for the synteny views of JBrowse 2, and for D-GENIES."},
        {"all.chain.gz", "The alignments joined into chains, which keep their order in both genomes."},
        {"target.net.gz", "The best chains over the target, and those that fill their gaps."},
        {"liftover.chain.gz", "The chains that lift positions from the target to the query."},
        {"net.maf.gz", "The alignments of the net, for tools that read MAF."},
        {"rearrangements.tsv", "All the rearrangements, in the form that plotsr draws."},
        {"variants.vcf.gz", "The query's variants on the target."},
        {"callable.bed.gz",
         "Where a variant could be called. Elsewhere, no variant does not mean no difference."},
        {"genes.status.tsv", "The verdict on each transcript, with its evidence."},
        {"genes.gff3.gz", "The target's genes, as they lie in the query."},
        {"dropped.bed", "The parts of the target where work was dropped."},
    }};
    Table table{"files", "The main files in the folder", {"file", "what_it_holds"}};
    for (const auto& [name, meaning] : files) {
        if (!folder.find({name}).empty()) table.rows.push_back({std::string(name), std::string(meaning)});
    }
    if (!table.rows.empty()) html.tables({table});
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

void write_repeats_section(Html& html, const GenomePair& genomes, const ResultsFolder* folder) {
    const auto dropped = folder != nullptr ? folder->dropped() : std::nullopt;
    if (!dropped && !genomes.has_bases()) return;
    html.heading("repeats", "Repeats and the mask");
    html.paragraph(
        "Repeats are masked so that their many copies do not all align to each other. No alignment starts in "
        "a "
        "masked base, but one that starts beside it may run through it.");
    for (const auto& [side, genome] : {std::pair{"target", genomes.target}, {"query", genomes.query}}) {
        if (const Settings mask = folder != nullptr ? folder->mask(side) : Settings{}; !mask.empty()) {
            describe_mask(html, side, mask);
        } else if (genome->has_bases()) {
            const Position bases = genome->total_length();
            html.paragraph(fmt::format("{} of the {} is in lower case, which marks it as masked, or is N.",
                                       percentage(bases - genome->unmasked_length(), bases), side));
        }
    }
    if (!dropped) return;
    if (dropped->empty()) return html.paragraph("No other part of the target was dropped as a repeat.");
    html.paragraph(
        "Some other parts of the target behaved like repeats, and alignments may be missing there. They were "
        "not searched (thin), or had so many alignments that no more were started (max-depth). The file "
        "dropped.bed lists them all.");
    html.folded_tables("What was dropped", dropped_tables(*dropped));
}

void write_making_section(Html& html, const Header& header, const ResultsFolder* folder) {
    if (folder == nullptr && header.commands.empty()) return;
    html.heading("making", "How it was made");
    if (folder != nullptr) {
        write_files(html, *folder);
        write_notes(html, folder->notes());
    }
    if (!header.commands.empty()) {
        html.element("h3", "The commands that the alignments went through");
        html.paragraph(
            "Each is a program of Orthoweave, with a manual page of its name. Where a step ran as several "
            "jobs, the first stands for all.");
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
