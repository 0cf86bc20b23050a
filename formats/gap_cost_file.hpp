#pragma once

#include "formats/io/input_file.hpp"
#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// The rows of the `-linearGap` file of UCSC's axtChain.
struct GapCostTable {
    std::vector<Position> sizes;
    std::vector<double> query_only;
    std::vector<double> target_only;
    std::vector<double> both;
};

/// The sizes rise from 1, and the costs never fall.
GapCostTable read_gap_cost_file(const std::string& path);

}  // namespace orthoweave
