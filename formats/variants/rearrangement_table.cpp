#include "formats/variants/rearrangement_table.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/io/line_reader.hpp"

namespace orthoweave {
namespace {

constexpr std::array<std::string_view, 9> class_names{"SYN",   "INV", "TRANS", "INVTR", "DUP",
                                                      "INVDP", "INS", "DEL",   "HDR"};
/// What SyRI writes besides: small variants, copy numbers, and the alignments within each region.
constexpr std::array<std::string_view, 11> other_classes{
    "SNP", "CPG", "CPL", "TDM", "NOTAL", "SYNAL", "INVAL", "TRANSAL", "INVTRAL", "DUPAL", "INVDPAL"};

/// In the fifth column, for a row whose query strand is not the one that its class implies.
constexpr std::string_view reversed_mark = "reversed";

Strand implied_strand(LargeKind kind) { return is_inverted(kind) ? Strand::reverse : Strand::forward; }

/// Counted from 1 with the end included. An empty stretch is shown as the base before it.
std::string place_columns(const std::string& name, Interval span) {
    const Position end = std::max<Position>(span.end, 1);
    return fmt::format("{}\t{}\t{}", name, span.empty() ? end : span.begin + 1, end);
}

Interval read_place(const LineReader& lines, std::string_view start, std::string_view end,
                    bool may_be_empty) {
    const Position first = lines.position(start, 1);
    const Position last = lines.position(end, 1);
    if (may_be_empty && first == last) return {last, last};
    return {std::min(first, last) - 1, std::max(first, last)};
}

}  // namespace

std::string_view class_name(LargeKind kind) { return class_names[static_cast<std::size_t>(kind)]; }

std::string variant_id(std::span<const LargeVariant> variants, std::size_t index) {
    return fmt::format("{}{}", class_name(variants[index].kind), index + 1);
}

void write_rearrangements(std::span<const LargeVariant> variants, const GenomePair& genomes,
                          OutputFile& file) {
    for (std::size_t i = 0; i < variants.size(); ++i) {
        const LargeVariant& variant = variants[i];
        file.write(fmt::format("{}\t-\t{}\t{}\t{}\t{}\t{}\t{}\n",
                               place_columns((*genomes.target)[variant.pairing.target].name, variant.target),
                               variant.pairing.strand == implied_strand(variant.kind) ? "-" : reversed_mark,
                               place_columns((*genomes.query)[variant.pairing.query].name, variant.query),
                               variant_id(variants, i),
                               variant.parent ? variant_id(variants, *variant.parent) : "-",
                               class_name(variant.kind), is_duplication(variant.kind) ? "copygain" : "-"));
    }
}

std::vector<RearrangementRow> read_rearrangements(const std::string& path) {
    constexpr std::size_t class_column = 10;
    InputFile file(path);
    LineReader lines(file);
    std::vector<RearrangementRow> rows;
    while (const auto line = lines.next()) {
        const std::vector<std::string_view> fields = split_columns(*line);
        if (line->starts_with('#')) continue;
        if (fields.size() <= class_column)
            lines.fail(
                fmt::format("a table of rearrangements has 12 columns, and this row has {}", fields.size()));
        if (std::ranges::count(other_classes, fields[class_column]) > 0) continue;
        if (rows.empty() && is_title_row(fields)) continue;
        const auto* name = std::ranges::find(class_names, fields[class_column]);
        if (name == class_names.end())
            lines.fail(fmt::format("{} is no class of rearrangement, such as SYN, INV or TRANS",
                                   excerpt(fields[class_column])));
        const auto kind = static_cast<LargeKind>(name - class_names.begin());
        rows.push_back({std::string(fields[8]), kind, std::string(fields[0]),
                        read_place(lines, fields[1], fields[2], kind == LargeKind::insertion),
                        std::string(fields[5]),
                        read_place(lines, fields[6], fields[7], kind == LargeKind::deletion),
                        fields[4] == reversed_mark ? opposite(implied_strand(kind)) : implied_strand(kind)});
    }
    return rows;
}

}  // namespace orthoweave
