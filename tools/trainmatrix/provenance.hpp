#pragma once

#include "formats/io/output_file.hpp"
#include "lib/train/train.hpp"

#include <string>
#include <vector>

namespace orthoweave {

/// How a training went, beside its result.
struct Provenance {
    std::string command;
    std::vector<std::string> source;  // lines
    GapCounts gaps;
    bool has_own_gap_penalties = false;
};

void write_trained(const TrainedScores& trained, const Provenance& provenance, OutputFile& file);
/// A row for each HSP of a Markov fit.
void write_times(const TrainedScores& trained, const GenomePair& genomes, OutputFile& file);
/// The runs of one class, as BED.
void write_gc_segments(const Scoring& scoring, const Genome& target, OutputFile& file);

}  // namespace orthoweave
