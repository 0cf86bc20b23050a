#pragma once

#include "formats/io/input_file.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

bool looks_like_twobit(InputFile& file);

/// UCSC's 2bit, version 0 or 1, in either byte order.
void read_twobit(InputFile& file, GenomeBuilder& genome);

}  // namespace orthoweave
