#pragma once

#include "lib/evolve/evolve.hpp"
#include "lib/evolve/random.hpp"

namespace orthoweave {

/// The ancestor, cut at every breakpoint. The target has the pieces in this order, and all forward.
struct Rearrangement {
    struct Piece {
        RecordId record;
        Position length;
        Strand strand_in_query = Strand::forward;
    };

    std::vector<Piece> pieces;
    std::vector<std::vector<std::size_t>> query_records;  // the pieces of each, in order
};

/// No two events overlap, and none spans two records.
Rearrangement plan_rearrangement(const EvolveOptions& options, Random& random);

}  // namespace orthoweave
