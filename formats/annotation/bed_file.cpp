#include "formats/annotation/bed_file.hpp"

#include <fmt/format.h>

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t lines_to_recognise = 10'000;

}  // namespace

bool describes_sequences(std::string_view comment) {
    return std::ranges::any_of(
        std::array{"##sequence-region", "##genome-build", "##species", "#!genome-", "browser position"},
        [&](std::string_view start) { return comment.starts_with(start); });
}

std::vector<std::string> read_leading_comments(LineReader& lines) {
    std::vector<std::string> comments;
    while (const auto line = lines.next()) {
        if (line->starts_with("##fileformat=VCF") || line->starts_with("#CHROM\tPOS\tID\tREF"))
            lines.fail("this is VCF, where BED, GFF3 or GTF is expected");
        if (!is_annotation_comment(*line) || line->starts_with("##FASTA")) {
            lines.put_back();
            break;
        }
        comments.emplace_back(lines.as_written());
    }
    return comments;
}

BedFile::BedFile(LineReader& lines, std::vector<std::string> earlier_comments, const BedColumns& stated,
                 const Warn& warn)
    : lines_(lines) {
    std::string track_lines;
    for (std::string& comment : earlier_comments) {
        if (comment.starts_with("track")) track_lines += comment;
        ahead_.push_back({std::move(comment)});
    }
    std::vector<BedRow> sample;
    while (sample.size() < lines_to_recognise && read_ahead()) {
        if (const auto& row = ahead_.back().row) sample.push_back(*row);
    }
    layout_ = recognise_bed_layout(sample, lines.file().name(), track_lines, stated, warn);
}

bool BedFile::read_ahead() {
    if (!lines_.next()) return false;
    Line& line = ahead_.emplace_back(Line{std::string(lines_.as_written()), lines_.line_number()});
    if (!is_annotation_comment(line.text)) line.row = reader_.parse(trimmed(line.text));
    return true;
}

bool BedFile::next() {
    if (std::exchange(line_, nullptr) != nullptr) ahead_.pop_front();
    if (ahead_.empty() && !read_ahead()) return false;
    line_ = &ahead_.front();
    if (is_feature()) parse_feature();
    return true;
}

std::string BedFile::location() const { return fmt::format("{}:{}", lines_.file().name(), line_->number); }

void BedFile::fail(std::string_view cause) const {
    throw Error(fmt::format("{}: {}; --bed-plus says how many columns are BED's", location(), cause));
}

void BedFile::parse_feature() {
    const std::vector<std::string_view>& fields = row().fields;
    const Interval span = row().span;
    feature_.blocks.assign(1, span);
    feature_.has_blocks = layout_.blocks && fields.size() >= 12;
    feature_.thick.reset();
    feature_.summit.reset();
    if (feature_.has_blocks) {
        BedBlocks parsed = parse_bed_blocks(row());
        if (!parsed.fault.empty()) fail(parsed.fault);
        feature_.blocks = std::move(parsed.blocks);
    }
    if (layout_.thick && fields.size() >= 8 && !lacks_thick_part(row())) {
        feature_.thick = parse_thick_part(row());
        if (!feature_.thick)
            fail(fmt::format("{} and {} are no thick part of this row", excerpt(fields[6]),
                             excerpt(fields[7])));
        if (layout_.zeros_mean_thin && feature_.thick == Interval{}) feature_.thick.reset();
    }
    if (const std::size_t column = layout_.summit_column; column > 0) {
        const auto offset = column <= fields.size() ? parse_integer(fields[column - 1]) : std::nullopt;
        if (!offset || *offset < -1 || *offset > span.length())
            fail(fmt::format("column {} is no summit, which is -1 or an offset within the row", column));
        // Some peak callers put a summit on the row's end, where it stands for the last base.
        if (*offset >= 0 && !span.empty()) feature_.summit = std::min(span.begin + *offset, span.end - 1);
    }
}

std::vector<std::string_view> BedFile::cells_as_written() const {
    std::vector<std::string_view> cells = split_at_tabs(text());
    const std::vector<std::string_view>& fields = row().fields;
    const auto holds = [](std::string_view field, std::string_view cell) {
        return field.empty() || (cell.data() <= field.data() && field.end() <= cell.end());
    };
    const bool has_tabs =
        cells.size() >= fields.size() && std::equal(fields.begin(), fields.end(), cells.begin(), holds);
    return has_tabs ? cells : split_words(text());
}

std::string BedFile::unmoved() const { return fmt::format("{}\n", fmt::join(cells_as_written(), "\t")); }

std::string BedFile::moved_to(std::string_view sequence, const PlacedFeature& place) const {
    const std::vector<std::string_view> cells = cells_as_written();
    const std::vector<std::string_view>& fields = row().fields;
    const Feature& moved = place.feature;
    const Interval span = moved.span();
    const bool keeps_blocks = std::ranges::equal(moved.blocks, feature_.blocks, [&](Interval a, Interval b) {
        return shifted(a, -span.begin) == shifted(b, -row().span.begin);
    });
    const bool has_new_blocks = moved.has_blocks && !keeps_blocks;

    std::string line;
    const auto add = [&](Position number) { line += fmt::format_int(number).c_str(); };
    for (std::size_t column = 1; column <= cells.size(); ++column) {
        const std::string_view field = column <= fields.size() ? fields[column - 1] : "";
        if (column == 1) {
            line += sequence;
        } else if (column <= 3) {
            add(column == 2 ? span.begin : span.end);
        } else if (column == layout_.summit_column && feature_.summit &&
                   (!moved.summit || *moved.summit - span.begin != *feature_.summit - row().span.begin)) {
            add(moved.summit ? *moved.summit - span.begin : -1);
        } else if (column == 6 && layout_.strand && place.turned && (field == "+" || field == "-")) {
            line += field == "+" ? '-' : '+';
        } else if ((column == 7 || column == 8) && moved.thick) {
            add(column == 7 ? moved.thick->begin : moved.thick->end);
        } else if (column == 10 && has_new_blocks) {
            add(std::ssize(moved.blocks));
        } else if ((column == 11 || column == 12) && has_new_blocks) {
            for (const Interval block : moved.blocks) {
                add(column == 11 ? block.length() : block.begin - span.begin);
                line += ',';
            }
            if (!field.ends_with(',')) line.pop_back();
        } else {
            line += cells[column - 1];
        }
        line += column < cells.size() ? '\t' : '\n';
    }
    return line;
}

}  // namespace orthoweave
