#pragma once

#include "lib/splice/model.hpp"
#include "lib/splice/options.hpp"

#include <span>
#include <vector>

namespace orthoweave {

/// What a chain of HSPs settles, and what it says of the transcript's quality.
struct Pins {
    std::vector<Block> blocks;  // exact matches, well away from errors and junctions; at least one, in order
    ErrorRates rates;
};

Pins pins_of(const SequencePair& pair, std::span<const Block> hsps, const SpliceOptions& options);

/// The runs of identical plain bases in a block.
std::vector<Block> exact_runs(const SequencePair& pair, Block block);

}  // namespace orthoweave
