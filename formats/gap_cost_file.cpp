#include "formats/gap_cost_file.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/io/line_reader.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

std::vector<double> read_row(LineReader& lines, std::string_view label, std::size_t count) {
    constexpr double largest = 1e9;
    auto line = lines.next();
    while (line && line->starts_with('#')) line = lines.next();
    if (!line) lines.fail(fmt::format("the gap costs end before their {} row", label));
    const auto words = split_words(*line);
    if (!std::ranges::equal(words[0], label, {}, to_lower, to_lower) || words.size() != count + 1)
        lines.fail(fmt::format("expected {} and {} numbers, but found {}", label, count, excerpt(*line)));
    std::vector<double> values;
    for (const std::string_view word : std::span(words).subspan(1)) {
        values.push_back(parse_real(word).value_or(-1));
        if (values.back() < 0 || values.back() > largest)
            lines.fail(fmt::format("{} is not a number from 0 to {}", excerpt(word), largest));
    }
    if (!std::ranges::is_sorted(values)) lines.fail("the numbers of a row must not fall");
    return values;
}

}  // namespace

GapCosts read_gap_cost_file(const std::string& path) {
    constexpr double steepest = 1e5;  // keeps the cost of any gap within a score
    InputFile file(path);
    LineReader lines(file);
    const auto count = static_cast<std::size_t>(read_row(lines, "tableSize", 1)[0]);
    if (count < 2) lines.fail("the table needs at least 2 columns");
    read_row(lines, "smallSize", 1);
    GapCosts table;
    for (const double size : read_row(lines, "position", count))
        table.sizes.push_back(static_cast<Position>(size));
    if (table.sizes[0] != 1 || std::ranges::adjacent_find(table.sizes) != table.sizes.end())
        lines.fail("the positions must rise from 1");
    for (const auto& [label, costs] :
         {std::pair{"qGap", &table.query_only}, {"tGap", &table.target_only}, {"bothGap", &table.both}}) {
        *costs = read_row(lines, label, count);
        if ((*costs)[count - 1] - (*costs)[count - 2] >
            steepest * static_cast<double>(table.sizes[count - 1] - table.sizes[count - 2]))
            lines.fail(fmt::format("the last step of the costs is more than {} a base", steepest));
    }
    return table;
}

}  // namespace orthoweave
