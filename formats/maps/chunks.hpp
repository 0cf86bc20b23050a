#pragma once

#include <map>

#include "formats/io/line_reader.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// A sequence that is a piece of a longer one.
struct Chunk {
    std::string parent;
    Position parent_length = unknown_length;
    Interval span;  // in the parent
    Strand strand = Strand::forward;
};

/// UCSC's `.lft`, by the name of the piece.
std::map<std::string, Chunk, std::less<>> read_lift_file(LineReader& lines);

/// From a name of the form `parent:start-end`; none for any other. UCSC and bedtools count the start from 0,
/// and samtools from 1. Unless `first_base` says which, the record's length must tell.
std::optional<Chunk> chunk_from_name(const Genome::Record& record, std::optional<Position> first_base);

}  // namespace orthoweave
