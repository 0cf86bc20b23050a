#pragma once

#include <deque>

#include "formats/annotation/bed_layout.hpp"
#include "lib/core/feature.hpp"

namespace orthoweave {

/// Whether a comment describes the sequences that the features lie on, so that lifting makes it untrue.
bool describes_sequences(std::string_view comment);

/// Reads BED, or a format that extends it, line by line, so that each row can be written again with new
/// positions and everything else as it stood.
class BedFile {
public:
    /// `earlier_comments` are those that were read from `lines` already.
    BedFile(LineReader& lines, std::vector<std::string> earlier_comments, const BedColumns& stated,
            const Warn& warn);

    /// Goes on to the next line. False at the end.
    bool next();

    /// False for a comment, and for column titles.
    bool is_feature() const { return line_->row.has_value(); }
    std::string_view text() const { return line_->text; }
    std::string location() const;
    const BedRow& row() const { return *line_->row; }
    std::string_view sequence() const { return row().sequence(); }
    const Feature& feature() const { return feature_; }

    /// The row as a line with tabs, in which only the columns whose values differ are rewritten.
    std::string moved_to(std::string_view sequence, const PlacedFeature& place) const;
    /// The row as a line with tabs.
    std::string unmoved() const;

private:
    struct Line {
        std::string text;
        std::uint64_t number = 0;
        std::optional<BedRow> row;  // points into the text
    };

    bool read_ahead();
    std::vector<std::string_view> cells_as_written() const;
    void parse_feature();
    [[noreturn]] void fail(std::string_view cause) const;

    LineReader& lines_;
    BedReader reader_{lines_};
    std::deque<Line> ahead_;      // the present line, and those that were read to recognise the layout
    const Line* line_ = nullptr;  // the first of them, once `next` has been called
    BedLayout layout_;
    Feature feature_;
};

/// Reads the comments at the top of a file of features. It refuses VCF, which could pass for BED.
std::vector<std::string> read_leading_comments(LineReader& lines);
inline bool declares_gff(std::span<const std::string> comments) {
    return !comments.empty() && comments.front().starts_with("##gff-version");
}

}  // namespace orthoweave
