#pragma once

#include <span>

#include "formats/io/output_file.hpp"
#include "lib/core/gene_status.hpp"

// The table of `liftgenes --status`: a row of titles, then a row for each transcript.

namespace orthoweave {

void write_gene_status(std::span<const TranscriptStatus> transcripts, OutputFile& file);
std::vector<TranscriptStatus> read_gene_status(const std::string& path);

/// As the table has it: `frameshift,exon=3,codon=45,bases=-1,at=chr2:1200;stop,...`, or `.` for none.
std::string evidence_text(std::span<const Finding> evidence);

}  // namespace orthoweave
