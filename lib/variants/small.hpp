#pragma once

#include <functional>

#include "lib/core/alignment.hpp"
#include "lib/core/variant.hpp"
#include "lib/variants/options.hpp"

namespace orthoweave::variants {

struct SmallVariantSinks {
    std::function<void(const SmallVariant&)> variant;
    /// A stretch in which the variants, applied to the target, spell the query. It comes after its variants.
    std::function<void(const Counterparts&, Position matches)> callable;
};

/// Calls the substitutions and indels of one alignment, in the target's order. Nothing is called at N or
/// another ambiguous letter, so a callable stretch ends there.
void call_small_variants(const Alignment& alignment, const GenomePair& genomes, const CallOptions& options,
                         const SmallVariantSinks& sinks);

}  // namespace orthoweave::variants
