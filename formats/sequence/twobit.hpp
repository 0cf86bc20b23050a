#pragma once

#include "formats/io/input_file.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

bool looks_like_twobit(InputFile& file);

/// UCSC's 2bit, version 0 or 1, in either byte order.
Genome read_twobit(InputFile& file);

}  // namespace orthoweave
