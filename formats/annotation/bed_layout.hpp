#pragma once

#include "formats/annotation/bed.hpp"

// Many formats start as BED and go on with columns of their own. This tells which columns are which.

namespace orthoweave {

/// The columns after the third that hold positions or a strand, in rows that are wide enough to have them.
struct BedLayout {
    bool strand = false;            // column 6
    bool thick = false;             // columns 7 and 8
    bool blocks = false;            // columns 10 to 12
    std::size_t summit_column = 0;  // from 1; 0 if there is none
    bool zeros_mean_thin = false;   // a thick part of `0 0` is none, even in a row that starts at 0

    /// The first `columns` are BED's, and the rest are not.
    static BedLayout of_bed_plus(std::size_t columns) { return {columns >= 6, columns >= 8, columns >= 12}; }
};

/// What a user says about the columns. With 0, the file decides.
struct BedColumns {
    std::size_t bed_plus = 0;
    std::size_t summit = 0;
};

/// Decides from a sample of rows, and from the file's name and `track` lines, which may name a peak format.
/// Whatever stays in doubt is told to `warn`.
BedLayout recognise_bed_layout(std::span<const BedRow> sample, std::string_view file_name,
                               std::string_view track_lines, const BedColumns& stated, const Warn& warn);

/// Whether columns 7 and 8 say that the row has no thick part: `.`, or one number twice, outside the row.
bool lacks_thick_part(const BedRow& row);
/// Columns 7 and 8, if they are a range that touches the row.
std::optional<Interval> parse_thick_part(const BedRow& row);
bool is_bed_strand(std::string_view field);

}  // namespace orthoweave
