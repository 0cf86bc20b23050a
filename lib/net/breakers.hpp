#pragma once

#include "lib/chain/chain_scorer.hpp"
#include "lib/core/net.hpp"

// A chain-breaker is a weak stretch of one chain, often a retro-copy or another paralog, that lies in the
// middle of a lower chain on the target. The net gives that stretch to the higher chain, and so shows the
// lower one in two pieces with a rearrangement between them that never happened.

namespace orthoweave {

/// The defaults are those of chainCleaner, for a matrix whose best match scores 100.
struct BreakerOptions {
    double min_ratio = 2.5;           // of the broken chain's score on each side to the breaker's
    Score max_score = 100'000;        // of a breaker
    Score min_broken_score = 50'000;  // of the whole chain that it breaks
};

/// A net whose fills name their chains by their places in the list, as `place_of` reads them. It has no fill
/// that scores under `min_score`, and no gap of fewer than `min_space` target bases.
Net net_by_place(std::span<const Alignment> chains, const GenomePair& genomes, Position min_space,
                 Score min_score);
std::size_t place_of(const NetItem& fill);

/// Cuts the breakers out of the chains, and gives each as a chain of its own, with no id. The list must hold
/// all chains of the targets in it, scored by the scorer.
std::vector<Alignment> remove_breakers(std::span<Alignment> chains, const ChainScorer& scorer,
                                       const BreakerOptions& options);

}  // namespace orthoweave
