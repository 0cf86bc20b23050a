#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

struct DuplicateOptions {
    double min_shared = 0.9;  // an alignment with this share of its pairs in a larger one is a duplicate
    bool join = false;        // splice those that share fewer, so that no pair is left twice
    Score min_score = 3000;   // of what a splice leaves over
};

/// The aligned pairs that two alignments of one dot plot have in common.
std::vector<Block> shared_pairs(std::span<const Block> a, std::span<const Block> b);

/// Takes alignments that come by target record and start. They go out in no order. Gives how many were
/// dropped or spliced into another.
std::uint64_t drop_duplicates(const GenomePair& genomes, const Scoring& scoring,
                              const DuplicateOptions& options, const Source<Alignment>& alignments,
                              const Sink<Alignment>& sink);

}  // namespace orthoweave
