#pragma once

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// How an HSP's score is lowered for simple composition.
enum class Entropy {
    lastz,  // by the entropy of the matching columns, for scores up to three times the threshold
    paper,  // by the entropy of the target's bases (Chiaromonte et al. 2002)
    off,
};

Score adjust_for_entropy(Entropy rule, const SequencePair& pair, const Block& hsp, Score score,
                         Score threshold);

}  // namespace orthoweave
