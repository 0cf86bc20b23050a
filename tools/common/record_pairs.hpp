#pragma once

#include "formats/io/input_file.hpp"
#include "lib/core/genome.hpp"

#include <vector>

namespace orthoweave {

/// For the tools that align whole records: the first with the first and so on, or a lone record with each of
/// the others. Any other numbers are a `UsageError`. A pair with an empty record is left out.
std::vector<Pairing> record_pairs(const GenomePair& genomes, const Warn& warn);

}  // namespace orthoweave
