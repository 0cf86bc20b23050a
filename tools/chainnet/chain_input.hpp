#pragma once

#include "tools/common/tool.hpp"

namespace orthoweave {

struct ChainInputOptions {
    bool takes_haplotypes = false;
    bool keeps_scale = false;  // the user's limits are on the scale of the input's scores
};

/// Gives each chain that belongs in a net, by falling score and with an id. It leaves out the alternative
/// haplotypes of the query, and scores the chains afresh if another program has given them no scores on
/// UCSC's scale. It says what it did, and gives their number.
std::uint64_t read_chains(Tool& tool, const GenomePair& genomes, const ChainInputOptions& options,
                          const std::function<void(Alignment)>& take);

}  // namespace orthoweave
