#pragma once

#include "formats/io/input_file.hpp"
#include "formats/page/payload.hpp"
#include "lib/core/gene_status.hpp"

// The genes and the repeats of the report's figure.

namespace orthoweave {

/// The transcripts of a file, which may be none, named by their genes where the verdicts give those. Without
/// a file they are the transcripts of the verdicts, which have no exons.
std::vector<Gene> genes_for_page(const std::string& path, std::span<const TranscriptStatus> verdicts);

/// Warns if there is a file of genes, and none of them lies on the target.
void check_genes_lie_on(const Genome& target, std::span<const Gene> genes, const std::string& path,
                        const Warn& warn);

/// The classes of a file of repeats, or without one the lower case, and then the runs of N. The regions that
/// go in lie on `target`, and those that come out on `sketched`, which has the same names.
std::vector<RepeatClass> repeats_for_page(const std::string& path, std::span<const Region> lower_case,
                                          const Genome& target, const Genome& sketched, const Warn& warn);

}  // namespace orthoweave
