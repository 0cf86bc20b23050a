#pragma once

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

Genome read_fasta_or_fastq(InputFile& file);

void write_fasta(const Genome& genome, OutputFile& file);

}  // namespace orthoweave
