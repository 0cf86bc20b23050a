#pragma once

#include "formats/io/output_file.hpp"
#include "formats/sequence/genome_builder.hpp"
#include "lib/core/alignment.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace orthoweave {

/// The original's A=0 to A=5.
enum class Sim4Layout { exons, rows, lav, exons_and_rows, first_forward, exon_file };

/// The text of Debian's sim4, for its parsers.
struct Sim4Report {
    struct File {
        std::string path;
        std::vector<RecordSource> sources;
    };

    Sim4Layout layout = Sim4Layout::exons;
    GenomePair genomes;
    File genome_file;
    File transcript_file;
    bool genome_is_first = true;
    std::optional<Interval> coding;  // in each transcript; by default a title's CDS=n1..n2
    std::string command;

    void write(RecordId transcript, std::span<const Alignment> alignments, OutputFile& file) const;
};

/// From `n1..n2`, counted from 1.
std::optional<Interval> parse_coding_range(std::string_view text);

}  // namespace orthoweave
