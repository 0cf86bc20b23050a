#include "formats/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

using TextRow = std::vector<std::string>;

std::string json_string(std::string_view text) { return nlohmann::json(printable_utf8(text)).dump(); }

std::string cell_text(const Cell& cell, ReportFormat format) {
    const bool for_people = format == ReportFormat::table;
    if (const auto* count = std::get_if<std::int64_t>(&cell))
        return for_people ? with_commas(*count) : std::to_string(*count);
    if (const auto* number = std::get_if<double>(&cell))
        return for_people && std::abs(*number) >= 1e3 && std::abs(*number) < 1e15
                   ? with_commas(std::llround(*number))
                   : fmt::format("{:.{}g}", *number, for_people ? 4 : 8);
    if (const auto* share = std::get_if<Share>(&cell))
        return for_people ? fmt::format("{:.3f}%", 100 * share->value) : fmt::format("{:.6f}", share->value);
    if (const auto* text = std::get_if<std::string>(&cell))
        return format == ReportFormat::json ? json_string(*text) : printable_utf8(*text);
    return for_people ? "-" : format == ReportFormat::json ? "null" : "NA";
}

TextRow row_text(const std::vector<Cell>& row, ReportFormat format) {
    TextRow texts;
    for (const Cell& cell : row) texts.push_back(cell_text(cell, format));
    return texts;
}

std::size_t rows_left_out(const Table& table) {
    constexpr std::size_t max_rows = 40;
    return table.shows_all_rows ? 0 : table.rows.size() - std::min(table.rows.size(), max_rows);
}

std::vector<TextRow> rows_for_people(const Table& table) {
    TextRow titles = table.columns;
    for (std::string& title : titles) std::ranges::replace(title, '_', ' ');
    std::vector<TextRow> rows;
    if (table.is_record) {
        for (std::size_t i = 0; i < titles.size(); ++i)
            rows.push_back({titles[i], cell_text(table.rows[0][i], ReportFormat::table)});
    } else {
        rows.push_back(titles);
        for (std::size_t i = 0; i < table.rows.size() - rows_left_out(table); ++i)
            rows.push_back(row_text(table.rows[i], ReportFormat::table));
    }
    return rows;
}

void write_html(const Table& table, OutputFile& file) {
    file.write(fmt::format("<table id=\"{}\"><caption>{}</caption>\n", table.name, xml_escaped(table.title)));
    bool is_title = !table.is_record;
    for (const TextRow& row : rows_for_people(table)) {
        file.write("<tr>");
        for (const std::string& cell : row)
            file.write(fmt::format("<{0}>{1}</{0}>", is_title ? "th" : "td", xml_escaped(cell)));
        file.write("</tr>\n");
        is_title = false;
    }
    if (rows_left_out(table) > 0)
        file.write(fmt::format("<tr><td>and {} more</td></tr>\n", rows_left_out(table)));
    file.write("</table>\n");
}

void write_aligned(const Table& table, OutputFile& file) {
    const std::vector<TextRow> rows = rows_for_people(table);
    std::vector<std::size_t> widths(rows.front().size());
    for (const TextRow& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    file.write(table.title + "\n");
    for (const TextRow& row : rows) {
        file.write(fmt::format("  {:<{}}", row[0], widths[0]));
        for (std::size_t i = 1; i < row.size(); ++i) file.write(fmt::format("  {:>{}}", row[i], widths[i]));
        file.write("\n");
    }
    if (rows_left_out(table) > 0)
        file.write(fmt::format("  and {} more, which --format tsv shows\n", rows_left_out(table)));
}

void write_tsv(const Table& table, OutputFile& file) {
    if (table.is_record) {
        file.write(fmt::format("#{}\tmeasure\tvalue\n", table.name));
        for (std::size_t i = 0; i < table.columns.size(); ++i) {
            file.write(fmt::format("{}\t{}\t{}\n", table.name, table.columns[i],
                                   cell_text(table.rows[0][i], ReportFormat::tsv)));
        }
        return;
    }
    file.write(fmt::format("#{}\t{}\n", table.name, fmt::join(table.columns, "\t")));
    for (const auto& row : table.rows)
        file.write(fmt::format("{}\t{}\n", table.name, fmt::join(row_text(row, ReportFormat::tsv), "\t")));
}

void write_json(const Table& table, OutputFile& file) {
    TextRow objects;
    for (const auto& row : table.rows) {
        TextRow members = row_text(row, ReportFormat::json);
        for (std::size_t i = 0; i < members.size(); ++i)
            members[i] = fmt::format("{}: {}", json_string(table.columns[i]), members[i]);
        objects.push_back(fmt::format("{{{}}}", fmt::join(members, ", ")));
    }
    file.write(fmt::format(
        "  {}: {}", json_string(table.name),
        table.is_record ? objects.front() : fmt::format("[\n    {}\n  ]", fmt::join(objects, ",\n    "))));
}

}  // namespace

Cell share_of(std::int64_t part, std::int64_t whole) {
    if (whole <= 0) return {};
    return Share{static_cast<double>(part) / static_cast<double>(whole)};
}

void write_report(const std::vector<Table>& tables, ReportFormat format, OutputFile& file) {
    if (format == ReportFormat::json) file.write("{\n");
    for (const Table& table : tables) {
        const bool last = &table == &tables.back();
        if (format == ReportFormat::table) {
            write_aligned(table, file);
            file.write(last ? "" : "\n");
        } else if (format == ReportFormat::html) {
            write_html(table, file);
        } else if (format == ReportFormat::tsv) {
            write_tsv(table, file);
        } else {
            write_json(table, file);
            file.write(last ? "\n" : ",\n");
        }
    }
    if (format == ReportFormat::json) file.write("}\n");
}

}  // namespace orthoweave
