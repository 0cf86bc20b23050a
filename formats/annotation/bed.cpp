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

std::vector<std::string_view> split_at_tabs(std::string_view line) {
    std::vector<std::string_view> fields;
    fields.reserve(12);
    for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
        end = line.find('\t', begin);
        fields.push_back(line.substr(begin, end - begin));
    }
    return fields;
}

BedBlocks parse_bed_blocks(const BedRow& row) {
    const auto sizes = split_list(row.fields[10]);
    const auto starts = split_list(row.fields[11]);
    if (sizes.empty() || sizes.size() != starts.size() || std::ssize(sizes) != parse_integer(row.fields[9])) {
        return {{},
                fmt::format("the row has {} blocks, but {} sizes and {} starts", row.fields[9], sizes.size(),
                            starts.size())};
    }
    std::vector<Interval> blocks;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const Position size = parse_integer(sizes[i]).value_or(-1);
        const Position start = parse_integer(starts[i]).value_or(-1);
        if (std::min(size, start) < 0 || std::max(size, start) > max_position) {
            return {{},
                    fmt::format("{} is not a position or length; they are whole numbers from 0",
                                excerpt(size < 0 || size > max_position ? sizes[i] : starts[i]))};
        }
        const Interval block = shifted({0, size}, row.span.begin + start);
        if (block.end > row.span.end || (i > 0 && block.begin < blocks.back().end)) {
            return {{},
                    fmt::format("block {} overlaps the one before, or ends after the row; block starts "
                                "count from the row's start",
                                i + 1)};
        }
        blocks.push_back(block);
    }
    return {std::move(blocks), ""};
}

std::optional<BedRow> BedReader::parse(std::string_view line) {
    BedRow row{split_columns(line)};
    if (row.fields.size() < 3) {
        lines_.fail(fmt::format(
            "a BED row has a name, a start and an end, with tabs or spaces between, but this is {}",
            excerpt(line)));
    }
    if (std::exchange(first_, false) && is_title_row(row.fields)) return std::nullopt;
    row.span = {lines_.position(row.fields[1], 0), lines_.position(row.fields[2], 0)};
    if (row.span.length() < 0)
        lines_.fail(fmt::format("start {} is after end {}", row.span.begin, row.span.end));
    return row;
}

std::optional<BedRow> BedReader::next() {
    while (const auto line = lines_.next()) {
        if (is_annotation_comment(*line)) continue;
        if (auto row = parse(*line)) return row;
    }
    return std::nullopt;
}

std::vector<Interval> BedReader::blocks(const BedRow& row) const {
    if (row.fields.size() < 12) return {row.span};
    BedBlocks parsed = parse_bed_blocks(row);
    if (!parsed.fault.empty()) lines_.fail(parsed.fault);
    return std::move(parsed.blocks);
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
