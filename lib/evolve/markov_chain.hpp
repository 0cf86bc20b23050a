#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/random.hpp"

#include <array>
#include <string>
#include <vector>

namespace orthoweave {

inline constexpr int max_markov_order = 7;

/// The chance of each base after the bases before it, as in both strands of a genome.
class MarkovChain {
public:
    /// A rare context leans on the shorter one within it. Throws an `Error` if the genome has no plain base.
    MarkovChain(const Genome& genome, int order);

    double gc_share() const { return by_order_[0][0][1] + by_order_[0][0][2]; }
    std::string random_bases(Position count, Random& random) const;

private:
    /// By context, with its last base in the lowest two bits.
    using Chances = std::vector<std::array<double, 4>>;

    std::vector<Chances> by_order_;
};

}  // namespace orthoweave
