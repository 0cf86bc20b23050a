#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"
#include "lib/core/variant.hpp"
#include "lib/variants/claims.hpp"
#include "lib/variants/options.hpp"

// Chooses the one-to-one part of any alignments: no base of either genome is in it twice.

namespace orthoweave::variants {

/// Where a part of an alignment without large gaps lies, and how good it is.
struct Piece : Counterparts {
    Position pairs = 0;
    Position mismatches = 0;
};

struct Selection {
    std::vector<Piece> won;   // the one-to-one part, in the target's order
    std::vector<Piece> lost;  // what had to yield to a better alignment in either genome, best first
    Claims aligned_target;    // by any alignment
    Claims aligned_query;
};

/// Cuts a chain or an alignment into contenders, at each gap that is large in both genomes. A chain picks up
/// stray repeats in such gaps, which must not take bases from, say, the inversion that really lies there. So
/// each contender is scored by itself, with a bonus for the rest of its chain that long gaps reduce. Indels
/// are moved left.
std::vector<Alignment> contenders_of(const Alignment& chain, const GenomePair& genomes,
                                     const CallOptions& options);

/// Takes the contenders best first, and gives each the bases that are still free in both genomes. The sink
/// gets an alignment for each piece that is won, in no order.
Selection select_one_to_one(const Source<Alignment>& contenders, const GenomePair& genomes,
                            const CallOptions& options, const Sink<Alignment>& sink);

}  // namespace orthoweave::variants
