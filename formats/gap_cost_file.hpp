#pragma once

#include "formats/io/input_file.hpp"
#include "lib/core/gap_costs.hpp"

namespace orthoweave {

/// The `-linearGap` file of UCSC's axtChain.
GapCosts read_gap_cost_file(const std::string& path);

}  // namespace orthoweave
