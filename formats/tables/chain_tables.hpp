#pragma once

#include "formats/report.hpp"
#include "lib/measure/chain_tally.hpp"

namespace orthoweave {

/// A summary, and the chains with the highest scores. Without any chain there is no table.
std::vector<Table> chain_tables(const ChainTally& tally, const GenomePair& genomes);

/// A summary, and the fills by type and by level.
std::vector<Table> net_tables(const NetTally& tally, Position target_length);

}  // namespace orthoweave
