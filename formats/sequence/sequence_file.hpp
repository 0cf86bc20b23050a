#pragma once

#include <string>

#include "formats/io/input_file.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// Reads FASTA, FASTQ or 2bit, told apart by content.
Genome read_genome(const std::string& path, const Warn& warn);

}  // namespace orthoweave
