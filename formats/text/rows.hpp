#pragma once

#include "formats/text/record_lines.hpp"

// Alignments spelled out as two rows, as in axt, MAF and aligned FASTA.

namespace orthoweave {

/// Throws unless the row has just bases and `-`, and so many bases.
void check_row(std::string_view row, Position bases, const RecordLines& lines);

/// It carries its letters, and has no blocks if the rows pair no bases.
Alignment alignment_of_rows(Pairing pairing, Point origin, std::string_view target, std::string_view query,
                            const RecordLines& lines);

/// Whether a row's name is the species, or `species.sequence`.
inline bool is_of_species(std::string_view name, const std::string& species) {
    return name == species || name.starts_with(species + '.');
}

}  // namespace orthoweave
