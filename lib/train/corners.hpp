#pragma once

#include "lib/core/alignment.hpp"

#include <vector>

// Section 3 of Chiaromonte et al. (2002): scoring schemes compared by the pairs that they put on and off the
// maximal chain.

namespace orthoweave {

struct CurvePoint {
    Score threshold = 0;
    Position right = 0;
    Position wrong = 0;

    bool operator==(const CurvePoint&) const = default;
};

/// A point for each score that an HSP has, highest first. The counts hold down to the next point.
using Curve = std::vector<CurvePoint>;

/// At each threshold the chain is the maximal one among the HSPs that reach it. A pair in two HSPs counts
/// once.
Curve sweep_thresholds(std::vector<Segment> hsps, int threads);

CurvePoint counts_at(const Curve& curve, Score threshold);

/// The lowest threshold at which a point holds, if going below it gives more wrong pairs.
std::optional<Score> corner_under(const Curve& curve, std::size_t point);
/// The counts at all such thresholds.
Curve corners_of(const Curve& curve);

struct CornerTally {
    Position won = 0;
    Position lost = 0;
    Position tied = 0;
};

/// At each corner of the first curve, its right pairs against those of the other at the two thresholds whose
/// wrong pairs lie either side of the corner's. A corner beyond the other's last point can only be lost.
CornerTally compare_at_corners(const Curve& first, const Curve& other);

}  // namespace orthoweave
