#include "formats/page/finding_sections.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <array>
#include <cmath>
#include <map>

#include "formats/annotation/gene_status.hpp"
#include "formats/io/fields.hpp"
#include "formats/io/whole_file.hpp"
#include "formats/plot/svg.hpp"
#include "formats/plot/synteny_plot.hpp"
#include "formats/tables/chain_tables.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t max_rearrangement_rows = 10'000;
constexpr std::size_t max_gene_rows = 60'000;

constexpr std::array<std::string_view, 9> kind_words{"in place",        "inversion",
                                                     "translocation",   "inverted translocation",
                                                     "duplication",     "inverted duplication",
                                                     "insertion",       "deletion",
                                                     "diverged stretch"};

/// As genome browsers show it. An empty span is the point after a base.
std::string place_text(const std::string& sequence, Interval span) {
    if (span.empty()) return fmt::format("{}:{}", sequence, with_commas(std::max<Position>(span.begin, 1)));
    return fmt::format("{}:{}-{}", sequence, with_commas(span.begin + 1), with_commas(span.end));
}

void write_table_element(Html& html, const PlaceTable& table) {
    html.markup(fmt::format("<div class=\"places\" id=\"{}\"></div>\n", table.id));
}

/// From the summary of alnvariants: how many differences there are of each kind and size.
Table variant_counts(const std::string& path) {
    InputFile file(path);
    Table table{"variants", "Differences by kind, and by their size in bases"};
    try {
        for (const auto& row : nlohmann::ordered_json::parse(whole_file(file).bytes)
                                   .at("variants")
                                   .get<std::vector<nlohmann::ordered_json>>()) {
            std::vector<Cell>& cells = table.rows.emplace_back();
            for (const auto& [name, value] : row.items()) {
                if (table.rows.size() == 1) table.columns.push_back(name);
                cells.push_back(value.is_string() ? Cell{value.get<std::string>()}
                                : value.is_null() ? Cell{}
                                                  : Cell{value.get<std::int64_t>()});
            }
        }
    } catch (const nlohmann::json::exception&) {
        file.fail("this is not the summary that alnvariants writes; delete it, and run the pipeline again");
    }
    return table;
}

/// Such as "frameshift in exon 3; stop in exon 5". The worst come first, and only a few.
std::string evidence_words(std::vector<Finding> evidence) {
    constexpr std::size_t max_findings = 3;
    std::ranges::stable_sort(evidence, {}, [](const Finding& finding) {
        return finding.breaks_gene() ? 0 : finding.leaves_part_unknown() ? 1 : 2;
    });
    std::vector<std::string> words;
    for (const Finding& finding : std::span(evidence).first(std::min(evidence.size(), max_findings))) {
        std::string& text = words.emplace_back(name_of(finding.kind));
        std::ranges::replace(text, '_', ' ');
        if (finding.exon > 0) text += fmt::format(" (exon {})", finding.exon);
    }
    if (evidence.size() > max_findings)
        words.push_back(fmt::format("{} more", evidence.size() - max_findings));
    return fmt::format("{}", fmt::join(words, ", "));
}

/// A gene has the verdict of its best transcript. The damaged ones come first, as readers look for those.
std::vector<const TranscriptStatus*> best_of_each_gene(std::span<const TranscriptStatus> transcripts) {
    std::vector<const TranscriptStatus*> genes;
    std::map<std::pair<std::string_view, std::string_view>, std::size_t> indexes;
    for (const TranscriptStatus& status : transcripts) {
        const auto [entry, is_new] = indexes.try_emplace({status.target.sequence, status.gene}, genes.size());
        if (is_new) genes.push_back(&status);
        if (status.verdict < genes[entry->second]->verdict) genes[entry->second] = &status;
    }
    constexpr std::array listed{Verdict::disrupted, Verdict::lost, Verdict::partial, Verdict::missing,
                                Verdict::intact};
    std::ranges::stable_sort(
        genes, {}, [&](const TranscriptStatus* gene) { return std::ranges::find(listed, gene->verdict); });
    return genes;
}

}  // namespace

std::optional<std::vector<RearrangementRow>> read_rearrangements_for_page(const std::string& path) {
    return path.empty() ? std::nullopt : std::optional(read_rearrangements(path));
}

std::vector<TranscriptStatus> read_verdicts_for_page(const std::string& path) {
    return path.empty() ? std::vector<TranscriptStatus>{} : read_gene_status(path);
}

PlaceTable write_differences_section(Html& html, std::vector<RearrangementRow> rows,
                                     const ResultsFolder* folder) {
    html.heading("differences", "Rearrangements and variants");
    if (const std::string summary = folder != nullptr ? folder->find({"differences.json"}) : "";
        !summary.empty()) {
        html.paragraph(
            "These differences are counted where the two genomes align one to one. An insertion is sequence "
            "that only the query has, and a deletion is sequence that only the target has.");
        html.tables({variant_counts(summary)});
    }
    const auto size_of = [](const RearrangementRow& row) {
        return std::max(row.target.length(), row.query.length());
    };
    const auto moves_sequence = [](const RearrangementRow& row) { return row.kind < LargeKind::insertion; };
    std::erase_if(rows, [](const RearrangementRow& row) { return row.kind == LargeKind::syntenic; });
    std::ranges::stable_sort(rows, std::greater(), [&](const RearrangementRow& row) {
        return std::pair(moves_sequence(row), size_of(row));
    });
    html.paragraph(
        rows.empty()
            ? "No rearrangement was found."
            : "The table lists what has been inverted, moved or copied, and then the large insertions "
              "and deletions, each by size. A diverged stretch is one where both genomes have "
              "sequence, but it does not align. Click a row to see it in the figure.");
    if (rows.size() > max_rearrangement_rows) {
        html.paragraph(fmt::format("It has the first {} of {} rows.", with_commas(max_rearrangement_rows),
                                   with_commas(std::ssize(rows))));
        rows.resize(max_rearrangement_rows);
    }
    PlaceTable table{"rearrangement-rows", {"Kind", "Bases", "In the target", "In the query", "ID"}};
    for (const RearrangementRow& row : rows) {
        table.rows.push_back(
            {{std::string(kind_words[static_cast<std::size_t>(row.kind)]), size_of(row),
              place_text(row.target_name, row.target), place_text(row.query_name, row.query), row.id},
             NamedPlace{row.target_name, row.target},
             NamedPlace{row.query_name, row.query}});
    }
    write_table_element(html, table);
    return table;
}

PlaceTable write_genes_section(Html& html, std::span<const TranscriptStatus> transcripts) {
    constexpr std::array<std::string_view, verdict_names.size()> meanings{
        "is whole in the query, and nothing breaks it", "is found in part, and nothing breaks that part",
        "has a frameshift, an early stop, a broken splice site or a lost exon",
        "has no counterpart in the query", "would lie in a gap of the query's assembly, so nothing is known"};
    std::vector<const TranscriptStatus*> genes = best_of_each_gene(transcripts);
    Table counts{"verdicts",
                 "What became of the target's genes",
                 {"verdict", "genes", "share", "transcripts", "meaning"}};
    for (std::size_t i = 0; i < verdict_names.size(); ++i) {
        const auto verdict = static_cast<Verdict>(i);
        const Position count = std::ranges::count(genes, verdict, &TranscriptStatus::verdict);
        counts.rows.push_back({std::string(verdict_names[i]), count, share_of(count, std::ssize(genes)),
                               Position{std::ranges::count(transcripts, verdict, &TranscriptStatus::verdict)},
                               fmt::format("It {}.", meanings[i])});
    }
    html.heading("genes", "Genes");
    html.paragraph(
        "Each gene of the target was looked for in the query. A gene has the verdict of its best transcript. "
        "Click a row to see the gene in the figure.");
    html.tables({counts});
    if (genes.size() > max_gene_rows) {
        html.paragraph(fmt::format("The table has the first {} of {} genes.", with_commas(max_gene_rows),
                                   with_commas(std::ssize(genes))));
        genes.resize(max_gene_rows);
    }
    PlaceTable table{
        "gene-rows",
        {"Gene", "Verdict", "Orthology", "Identity, %", "In the target", "In the query", "Evidence"}};
    for (const TranscriptStatus* gene : genes) {
        const std::optional<GenePlace>& query = gene->query;
        table.rows.push_back(
            {{gene->name, std::string(name_of(gene->verdict)), std::string(name_of(gene->orthology)),
              query ? Cell{Position{std::llround(100 * gene->identity)}} : Cell{},
              place_text(gene->target.sequence, gene->target.span),
              query ? place_text(query->sequence, query->span) : "", evidence_words(gene->evidence)},
             NamedPlace{gene->target.sequence, gene->target.span},
             query ? std::optional(NamedPlace{query->sequence, query->span}) : std::nullopt});
    }
    write_table_element(html, table);
    return table;
}

void write_synteny_section(Html& html, const ResultsFolder& folder) {
    const auto reader = folder.target_net();
    const Net net = reader ? reader->read_net().value_or(Net{}) : Net{};
    if (net.empty()) return;
    html.heading("synteny", "Synteny");
    html.paragraph(
        "Each bar is a sequence of the target, painted by the part of the query that it corresponds to. A "
        "long "
        "stretch of one colour has stayed together in both genomes. The height shows how much of it aligns.");
    html.markup("<div class=\"picture\">\n");
    Svg svg(html.file(), Svg::Place::within_page);
    draw_synteny_plot(
        reader->genomes(), net, {.width = 700}, [&](const std::string&) {}, svg);
    html.markup("</div>\n");
    if (net.size() > max_synteny_bars)
        html.paragraph(fmt::format("These are the {} longest of {} sequences.", max_synteny_bars,
                                   with_commas(std::ssize(net))));
    html.folded_tables(
        "The net, which is the best chain for each target base and the chains that fill its gaps",
        net_tables(NetTally::of(net), reader->genomes().target->total_length()), "net-");
}

}  // namespace orthoweave
