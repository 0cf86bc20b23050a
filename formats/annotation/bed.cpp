#include "formats/annotation/bed.hpp"

#include <utility>

#include <fmt/core.h>

#include "formats/io/fields.hpp"

namespace orthoweave {

bool is_annotation_comment(std::string_view line) {
    const std::string_view word = take_word(line);
    return word.starts_with('#') ||
           ((word == "track" || word == "browser") && !parse_integer(take_word(line)));
}

std::optional<BedRow> BedReader::next() {
    while (const auto line = lines_.next()) {
        if (is_annotation_comment(*line)) continue;
        BedRow row{split_columns(*line)};
        if (row.fields.size() < 3) {
            lines_.fail(fmt::format(
                "a BED row has a name, a start and an end, with tabs or spaces between, but this is {}",
                excerpt(*line)));
        }
        if (std::exchange(first_, false) && is_title_row(row.fields)) continue;
        row.span = {lines_.position(row.fields[1], 0), lines_.position(row.fields[2], 0)};
        if (row.span.length() < 0)
            lines_.fail(fmt::format("start {} is after end {}", row.span.begin, row.span.end));
        return row;
    }
    return std::nullopt;
}

std::vector<Interval> BedReader::blocks(const BedRow& row) const {
    if (row.fields.size() < 12) return {row.span};
    const auto sizes = split_list(row.fields[10]);
    const auto starts = split_list(row.fields[11]);
    if (sizes.empty() || sizes.size() != starts.size() ||
        std::ssize(sizes) != lines_.position(row.fields[9], 0)) {
        lines_.fail(fmt::format("the row has {} blocks, but {} sizes and {} starts", row.fields[9],
                                sizes.size(), starts.size()));
    }
    std::vector<Interval> blocks;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const Interval block =
            shifted({0, lines_.position(sizes[i], 0)}, row.span.begin + lines_.position(starts[i], 0));
        if (block.end > row.span.end || (i > 0 && block.begin < blocks.back().end)) {
            lines_.fail(
                fmt::format("block {} overlaps the one before, or ends after the row; block starts count "
                            "from the row's start",
                            i + 1));
        }
        blocks.push_back(block);
    }
    return blocks;
}

Interval BedReader::thick_part(const BedRow& row) const {
    if (row.fields.size() < 8 || row.fields[6] == "." || row.fields[7] == ".") return {};
    return {lines_.position(row.fields[6], 0), lines_.position(row.fields[7], 0)};
}

void write_bed(std::span<const Region> regions, const Genome& genome, OutputFile& file) {
    for (const auto& [record, span] : regions)
        file.write(fmt::format("{}\t{}\t{}\n", genome[record].name, span.begin, span.end));
}

}  // namespace orthoweave
