#pragma once

#include "formats/io/input_file.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

bool looks_like_nib(InputFile& file);

/// UCSC's nib, in either byte order. Its one sequence is named after the file.
void read_nib(InputFile& file, GenomeBuilder& genome);

}  // namespace orthoweave
