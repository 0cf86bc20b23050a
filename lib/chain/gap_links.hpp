#pragma once

#include "lib/chain/links.hpp"
#include "lib/core/gap_costs.hpp"

namespace orthoweave {

/// The score that two blocks lose when they are trimmed so that they no longer overlap. The blocks are given
/// by their indexes, and the overlap is shorter than either.
class OverlapLosses {
public:
    virtual ~OverlapLosses() = default;
    virtual Score exactly(std::size_t before, std::size_t after, Position overlap) const = 0;
    /// A lower bound that needs no look at the letters.
    virtual Score at_least(std::size_t before, std::size_t after, Position overlap) const = 0;
};

/// Finds the best predecessor of each block under UCSC's gap costs, in n log n time however repetitive the
/// dot plot is. The blocks are in order of their starts. The result is exact, except where dozens of blocks
/// compete for one link: there only the nearest and the most promising are tried.
std::vector<Link> link_across_gaps(std::span<const Segment> blocks, const GapCosts& gap_costs,
                                   const OverlapLosses& losses);

}  // namespace orthoweave
