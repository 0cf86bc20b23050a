#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// What a quick search with a sample of the smaller genome finds.
struct Likeness {
    double covered_share = 0;  // of the sample's unmasked bases
    double identity = 0;       // of the best HSP at each of those

    /// near, medium or far
    std::string_view preset() const;
};

Likeness sample_likeness(const GenomePair& genomes, const Context& context);

/// The name of the preset that suits the pair.
inline std::string_view choose_preset(const GenomePair& genomes, const Context& context = {}) {
    return sample_likeness(genomes, context).preset();
}

}  // namespace orthoweave
