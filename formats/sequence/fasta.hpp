#pragma once

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

/// The first line that is no comment. It is left to be read again.
std::optional<std::string_view> first_sequence_line(LineReader& lines);

/// Blanks and position numbers are dropped, and U is T.
void append_sequence_line(std::string_view line, const LineReader& lines, GenomeBuilder& genome);

void read_fasta_or_fastq(LineReader& lines, GenomeBuilder& genome);
/// With the sources that the genome was read from, each record keeps its whole title line.
void write_fasta(const Genome& genome, OutputFile& file, std::span<const RecordSource> sources = {});

}  // namespace orthoweave
