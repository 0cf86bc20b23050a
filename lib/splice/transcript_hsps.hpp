#pragma once

#include "lib/splice/genome_words.hpp"

#include <vector>

namespace orthoweave {

/// The HSPs of a transcript's body, on the strands that the options ask for. Some may come twice.
std::vector<Segment> find_transcript_hsps(const GenomeWords& words, const Genome& transcripts,
                                          RecordId transcript, Interval body, const SpliceOptions& options,
                                          bool takes_repeats);

}  // namespace orthoweave
