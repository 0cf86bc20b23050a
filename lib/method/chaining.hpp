#pragma once

#include "lib/core/stage.hpp"
#include "lib/method/parameters.hpp"
#include "lib/net/netter.hpp"

// From alignments to chains and nets, for a program that holds its records in memory.

namespace orthoweave {

/// What axtchain(1) gives: the chains by falling score, numbered from 1.
std::vector<Alignment> chains_of(const GenomePair& genomes, std::vector<Alignment> alignments,
                                 const Parameters& parameters, const Context& context = {});

/// The target's net of chains that are in that order.
Net net_of(const GenomePair& genomes, std::vector<Alignment> chains, const NetOptions& options = {});

}  // namespace orthoweave
