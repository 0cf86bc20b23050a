#pragma once

#include "formats/io/line_reader.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

bool opens_flat_file(std::string_view line);

/// GenBank or EMBL entries, named by accession and version. Their lower case is no mask, so it is dropped.
void read_flat_file(LineReader& lines, GenomeBuilder& genome);

}  // namespace orthoweave
