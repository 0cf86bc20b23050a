#pragma once

#include <span>

#include "formats/io/line_reader.hpp"
#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// A feature of GFF3 or GTF. Its text is valid until the next line is read.
struct GffRow {
    std::vector<std::string_view> fields;  // eight or nine
    Interval span;

    std::string sequence() const;
    std::string_view type() const { return fields[2]; }
    Strand strand() const { return fields[6] == "-" ? Strand::reverse : Strand::forward; }
    /// The values of an attribute, decoded.
    std::vector<std::string> values(std::string_view attribute) const;
};

/// With `%` escapes for the reserved bytes, for `%` itself and for control characters.
std::string percent_encoded(std::string_view text, bool (*is_reserved)(unsigned char));

/// Leaves the line that decides it to be read again. A file with no feature is not GFF.
bool looks_like_gff(LineReader& lines);

/// Skips comments, and ends at `##FASTA`.
std::optional<GffRow> read_gff_row(LineReader& lines);

}  // namespace orthoweave
