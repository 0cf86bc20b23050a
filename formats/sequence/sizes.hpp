#pragma once

#include "formats/io/line_reader.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// Of the first line of a file, which may be column titles.
bool opens_sizes(std::string_view line);

/// `chrom.sizes`, or a FASTA index: a genome of names and lengths.
Genome read_sizes(LineReader& lines);

}  // namespace orthoweave
