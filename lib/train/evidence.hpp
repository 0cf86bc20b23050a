#pragma once

#include "lib/train/train.hpp"

namespace orthoweave {

/// What gapped alignments show of the differences between two genomes.
struct Evidence {
    PairTable counts{};  // of the pairs to learn from
    GapCounts gaps;      // among those
    std::size_t alignments = 0;
    double all_pairs = 0;     // in upper case, before any were left out as too alike
    double identity = 0;      // of all those, in percent
    double max_identity = 0;  // of the stretches that were kept
};

/// Counts the best alignment of each target base. Stretches that are clearly more alike than is usual for
/// this pair, such as exons, are left out, since any scores find them. So are the pairs with a base in lower
/// case.
Evidence gather_evidence(std::vector<Alignment> alignments, const GenomePair& genomes);

}  // namespace orthoweave
