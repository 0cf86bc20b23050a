#include "formats/plot/chart_table.hpp"

#include "formats/io/fields.hpp"
#include "formats/io/line_reader.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace orthoweave {

namespace {

template <class Item>
Item& named(std::vector<Item>& items, std::string Item::*name, std::string_view wanted,
            const LineReader& lines) {
    constexpr std::size_t most = 200;
    const auto found = std::ranges::find(items, wanted, name);
    if (found != items.end()) return *found;
    if (items.size() == most)
        lines.fail(fmt::format("a chart has at most {} panels, and as many series in each", most));
    return items.emplace_back(Item{std::string(wanted)});
}

}  // namespace

LineChart read_chart_table(const std::string& path, bool logarithmic) {
    constexpr double largest = 1e30;
    InputFile file(path);
    LineReader lines(file);
    LineChart chart{.logarithmic = logarithmic};
    while (const auto line = lines.next()) {
        if (line->starts_with('#')) continue;
        const std::vector<std::string_view> fields = split_columns(*line);
        if (fields.size() < 4) lines.fail("expected a panel, a series, x and y");
        if (chart.panels.empty() && is_title_row(fields)) {
            chart.x_label = fields[2];
            chart.y_label = fields[3];
            continue;
        }
        const auto number = [&](std::size_t column, bool must_be_positive) {
            const auto value = parse_real(fields[column]);
            if (!value || std::abs(*value) > largest)
                lines.fail(fmt::format("{} is not a number to draw", excerpt(fields[column])));
            if (must_be_positive && *value < 1 / largest)
                lines.fail("a logarithmic axis needs values above 0");
            return std::abs(*value) < 1 / largest ? 0 : *value;
        };
        ChartSeries& series = named(named(chart.panels, &ChartPanel::title, fields[0], lines).series,
                                    &ChartSeries::label, fields[1], lines);
        series.line.push_back(
            {number(2, logarithmic), number(3, logarithmic), fields.size() > 4 ? number(4, false) : 0});
        series.dots.push_back(series.line.back());
    }
    if (chart.panels.empty()) file.fail("it has no rows to draw");
    return chart;
}

}  // namespace orthoweave
