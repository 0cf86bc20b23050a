#pragma once

#include "lib/variants/one_to_one.hpp"

namespace orthoweave::variants {

struct LargeCalls {
    Structure structure;
    /// For each piece that was won: false if it only pairs two copies of a repeat, so that its differences
    /// are no variants.
    std::vector<bool> is_kept;
};

/// Finds the syntenic regions, the rearrangements, and the large insertions and deletions. Without the
/// genomes' bases it cannot see assembly gaps, and most tandem duplications stay insertions.
LargeCalls call_large_variants(const Selection& selection, const GenomePair& genomes,
                               const CallOptions& options);

}  // namespace orthoweave::variants
