#pragma once

#include "lib/core/net.hpp"
#include "lib/fill/gap_search.hpp"
#include "lib/fill/options.hpp"

namespace orthoweave {

/// A gap of a chain that is to be filled, or the free space beyond one of its ends.
struct ChainGap {
    std::size_t chain;  // its place in the list
    Opening opening;
    Interval leeway;  // of the target: the pairs of the flanks in it are no other gap's to change
    std::vector<Claim> claims{};
};

/// Those of the stronger fills of a net from `net_by_place`, by chain and in order.
std::vector<ChainGap> gaps_to_fill(const Net& net, std::span<const Alignment> chains,
                                   const GenomePair& genomes, const FillOptions& options);

/// Whether an area of a genome against itself pairs some bases with themselves.
bool meets_itself(const Rectangle& area, Pairing pairing, const GenomePair& genomes);

}  // namespace orthoweave
