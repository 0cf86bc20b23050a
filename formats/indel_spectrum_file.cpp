#include "formats/indel_spectrum_file.hpp"

#include "formats/io/fields.hpp"
#include "formats/io/line_reader.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

std::vector<std::pair<Position, double>> read_indel_spectrum(const std::string& path) {
    constexpr Position longest = 1'000'000;
    constexpr double heaviest = 1e100;
    InputFile file(path);
    LineReader lines(file);
    std::vector<std::pair<Position, double>> weights;
    while (const auto line = lines.next()) {
        const std::string_view row = line->substr(0, line->find('#'));
        auto fields = row.find(',') == std::string_view::npos ? split_words(row) : split_list(row);
        std::ranges::transform(fields, fields.begin(), unquoted);
        if (fields.empty() || (weights.empty() && is_title_row(fields))) continue;
        if (fields.size() != 2) lines.fail("expected a length and its weight");
        const Position length = lines.position(fields[0], 1);
        if (length > longest) lines.fail(fmt::format("an indel has at most {} bases", longest));
        const auto weight = parse_real(fields[1]);
        if (!weight || *weight < 0 || *weight > heaviest)
            lines.fail(fmt::format("{} is not a weight of 0 or more", excerpt(fields[1])));
        weights.emplace_back(length, *weight);
    }
    if (std::ranges::none_of(weights, [](const auto& row) { return row.second > 0; }))
        file.fail("no length has a weight above 0");
    return weights;
}

}  // namespace orthoweave
