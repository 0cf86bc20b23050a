#pragma once

#include "formats/io/input_file.hpp"
#include "formats/sequence/genome_builder.hpp"

namespace orthoweave {

enum class SequenceFormat { fasta, fastq, twobit, nib, flat_file, packed, sizes };

struct SequenceFile {
    SequenceFormat format = SequenceFormat::fasta;
    Genome genome;
    std::vector<RecordSource> sources;  // if they were asked for
};

/// Reads FASTA, FASTQ, 2bit, nib, GenBank, EMBL or our packed form, told apart by content.
SequenceFile read_sequences(const std::string& path, const SequenceRequest& request, const Warn& warn);
Genome read_genome(const std::string& path, const Warn& warn);
/// Also takes a file of sizes, which gives no bases.
Genome read_genome_or_sizes(const std::string& path, const Warn& warn);

}  // namespace orthoweave
