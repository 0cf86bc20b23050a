#pragma once

#include "lib/core/gene.hpp"

namespace orthoweave {

/// Reads the transcripts of BED12, GFF3 or GTF, told apart by content. There is at least one.
std::vector<Gene> read_genes(const std::string& path);

}  // namespace orthoweave
