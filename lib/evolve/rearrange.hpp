#pragma once

#include "lib/core/random.hpp"
#include "lib/evolve/evolve.hpp"

namespace orthoweave {

/// The ancestor, cut at every breakpoint. The target has the pieces in this order, and all forward.
struct Rearrangement {
    struct Piece {
        RecordId record;
        Position length;
        Strand strand_in_query = Strand::forward;
        bool duplicated = false;
        bool translocated = false;
    };
    struct Use {
        std::size_t piece;
        bool is_copy = false;
    };

    std::vector<Piece> pieces;
    std::vector<std::vector<Use>> query_records;  // the pieces of each, in order
};

/// No two events overlap, and none spans two records.
Rearrangement plan_rearrangement(const EvolveOptions& options, Random& random);

}  // namespace orthoweave
