#pragma once

#include "lib/core/coordinates.hpp"

namespace orthoweave::variants {

struct CallOptions {
    Position min_size = 50;         // a variant of at least this many bases is a large one
    Position min_unique = 200;      // bases outside repeats that a translocation or duplication must align
    bool trusts_scaffolds = false;  // take the order of the contigs in a scaffold as evidence
};

}  // namespace orthoweave::variants
