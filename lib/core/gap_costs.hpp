#pragma once

#include <vector>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

enum class StandardGapCosts { loose, medium };

/// UCSC's costs of the gaps in a chain: linear between the columns of a table, and past it at the last slope.
struct GapCosts {
    // Of one length, at least 2. Sizes rise from 1, and costs never fall.
    std::vector<Position> sizes;
    std::vector<double> query_only;
    std::vector<double> target_only;
    std::vector<double> both;  // by the sum of the two sizes

    static GapCosts standard(StandardGapCosts which);

    /// Of the bases skipped in each sequence.
    Score operator()(Point gap) const;
};

}  // namespace orthoweave
