#include "formats/page/html.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/page/assets.hpp"

namespace orthoweave {
namespace {

// The policy forbids the page to load anything, so it cannot come to depend on a network.
constexpr std::string_view page_opening = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<link rel="icon" href="data:,">
)";

}  // namespace

void open_page(Html& html, std::string_view title) {
    html.markup(page_opening);
    html.element("title", title);
    html.markup(fmt::format("<style>\n{}</style>\n<main>\n", assets::page_css));
    html.element("h1", title);
}

void Html::element(std::string_view tag, std::string_view text) {
    file_.write(fmt::format("<{0}>{1}</{0}>\n", tag, xml_escaped(text)));
}

void Html::heading(std::string_view id, std::string_view text) {
    file_.write(fmt::format("<h2 id=\"{}\">{}</h2>\n", id, xml_escaped(text)));
}

void Html::tables(std::vector<Table> tables, std::string_view id_prefix) {
    for (Table& table : tables) table.name.insert(0, id_prefix);
    markup("<div class=\"tables\">\n");
    write_report(tables, ReportFormat::html, file_);
    markup("</div>\n");
}

void Html::folded_tables(std::string_view title, std::vector<Table> tables, std::string_view id_prefix) {
    markup("<details>");
    element("summary", title);
    this->tables(std::move(tables), id_prefix);
    markup("</details>\n");
}

std::string percentage(std::int64_t part, std::int64_t whole) {
    const double percent = whole > 0 ? 100 * static_cast<double>(part) / static_cast<double>(whole) : 0;
    if (part <= 0 || part >= whole) return fmt::format("{:.0f}%", percent);
    int digits = 1;
    for (double margin = std::min(percent, 100 - percent); margin < 1; margin *= 10) ++digits;
    return fmt::format("{:.{}f}%", percent, digits);
}

std::string rounded_bases(std::int64_t bases) {
    const auto size = static_cast<double>(bases);
    if (size < 1e4) return with_commas(bases) + (bases == 1 ? " base" : " bases");
    if (size < 999.5e3) return fmt::format("{:.3g} kb", size / 1e3);
    if (size < 999.5e6) return fmt::format("{:.3g} Mb", size / 1e6);
    return fmt::format("{:.2f} Gb", size / 1e9);
}

}  // namespace orthoweave
