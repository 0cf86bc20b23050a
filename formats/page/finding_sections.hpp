#pragma once

#include "formats/page/payload.hpp"
#include "formats/page/results_folder.hpp"
#include "formats/variants/rearrangement_table.hpp"
#include "lib/core/gene_status.hpp"

// The sections of the report that tell what differs between the genomes. Those with rows to click write the
// element for them, and give the table that the script fills it from.

namespace orthoweave {

/// None if the path is empty.
std::optional<std::vector<RearrangementRow>> read_rearrangements_for_page(const std::string& path);
std::vector<TranscriptStatus> read_verdicts_for_page(const std::string& path);

/// The rearrangements, and the counts of variants if the folder, which may be null, has those.
PlaceTable write_differences_section(Html& html, std::vector<RearrangementRow> rows,
                                     const ResultsFolder* folder);

PlaceTable write_genes_section(Html& html, std::span<const TranscriptStatus> transcripts);

/// It is left out if the folder has no net.
void write_synteny_section(Html& html, const ResultsFolder& folder);

}  // namespace orthoweave
