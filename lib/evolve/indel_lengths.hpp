#pragma once

#include "lib/core/random.hpp"

#include <vector>

namespace orthoweave {

/// The distribution of the length of an indel.
class IndelLengths {
public:
    using Weight = std::pair<Position, double>;  // of a length

    static IndelLengths geometric(double mean);
    /// In proportion to the length to the power of `-exponent`, up to 100 bases.
    static IndelLengths power_law(double exponent);
    /// Some weight must be above 0.
    static IndelLengths tabulated(std::vector<Weight> weights);

    Position draw(Random& random) const;

private:
    double mean_ = 1;
    std::vector<Weight> running_totals_;  // none if it is geometric
};

}  // namespace orthoweave
