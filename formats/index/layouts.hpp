#pragma once

#include <htslib/tbx.h>

#include <array>
#include <string_view>

namespace orthoweave {

/// Where a text format has the target's name, start and end, as tabix describes that. An index stores it.
struct TextLayout {
    std::string_view format;
    tbx_conf_t columns;
    /// Whether a record is several lines and then a blank one, which tabix cannot read.
    bool in_paragraphs = false;
    /// The first word of the line of a paragraph that has the columns; empty if that is its first line.
    std::string_view keyword;
};

inline constexpr std::array<TextLayout, 5> text_layouts{{
    {"paf", {TBX_UCSC, 6, 8, 9, '#', 0}},
    {"psl", {TBX_UCSC, 14, 16, 17, '#', 0}},
    {"axt", {TBX_GENERIC, 2, 3, 4, '#', 0}, true},
    {"chain", {TBX_UCSC, 3, 6, 7, '#', 0}, true},
    {"maf", {TBX_UCSC, 2, 3, 4, '#', 0}, true, "s"},  // its fourth column is a length
}};

/// Whether a line at the top of a file belongs to its header. The mark of an inner alignment belongs to the
/// record.
inline bool is_header_line(std::string_view line, const tbx_conf_t& columns) {
    return line.empty() || (line.front() == columns.meta_char && line != "# inner");
}

}  // namespace orthoweave
