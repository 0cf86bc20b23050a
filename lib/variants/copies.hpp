#pragma once

#include "lib/variants/evidence.hpp"

// Duplications: stretches that the query has once more than the target.

namespace orthoweave::variants {

/// If an insertion repeats the target's bases round it, the stretch of the target that it repeats. This looks
/// at the bases themselves, since chaining trims away the overlap that would show it. It needs the genomes.
std::optional<Interval> tandem_source(const Counterparts& insertion, const GenomePair& genomes);

/// The stretches of the query outside `taken` that align well to the target, though another stretch of the
/// query aligns there better. They come in the query's order.
std::vector<Counterparts> dispersed_copies(std::span<const Piece> lost, const Claims& taken,
                                           const Evidence& evidence);

}  // namespace orthoweave::variants
