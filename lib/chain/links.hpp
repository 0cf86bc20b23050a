#pragma once

#include <limits>
#include <span>
#include <vector>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// What it costs to put one block after another in a chain.
class LinkCosts {
public:
    static constexpr Score barred = std::numeric_limits<Score>::max() / 4;

    virtual ~LinkCosts() = default;
    /// `before` starts earlier than `after` in both sequences, and may overlap it.
    virtual Score between(const Segment& before, const Segment& after) const = 0;
    /// No more than any link costs whose distances in the two sequences lie between these. An overlap is a
    /// negative distance.
    virtual Score at_least(Point nearest, Point furthest) const = 0;
};

/// The best chain that ends with a block.
struct Link {
    static constexpr std::size_t none = SIZE_MAX;

    Score total = 0;
    std::size_t previous = none;
};

/// For blocks of one dot plot, in order of their starts. Each one's best predecessor is found exactly, by
/// branch and bound in a k-d tree, which takes logarithmic time unless very many predecessors are about as
/// good.
std::vector<Link> link_blocks(std::span<const Segment> blocks, const LinkCosts& costs);

}  // namespace orthoweave
