#pragma once

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

bool looks_like_twobit(InputFile& file);

/// UCSC's 2bit, version 0 or 1, in either byte order.
void read_twobit(InputFile& file, GenomeBuilder& genome);

/// Version 0, or version 1 if the file would pass 4 GiB. The format has no ambiguous letter but N, so the
/// others become that, with a warning.
void write_twobit(const Genome& genome, OutputFile& file, const Warn& warn);

}  // namespace orthoweave
