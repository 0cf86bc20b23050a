#pragma once

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "formats/sequence/genome_builder.hpp"

// A genome as it lies in memory, so that jobs map it and share it. orthoweave-formats(5) has the layout.

namespace orthoweave {

bool looks_like_packed(InputFile& file);
void read_packed(InputFile& file, GenomeBuilder& builder);
void write_packed(const Genome& genome, OutputFile& file);

}  // namespace orthoweave
