#pragma once

#include "lib/core/refined_scorer.hpp"
#include "lib/extend/entropy.hpp"
#include "lib/seed/seed.hpp"

#include <span>
#include <vector>

namespace orthoweave {

/// A way to score gap-free alignments.
struct Scheme {
    Scoring scoring;
    Entropy entropy = Entropy::off;

    Score best_match() const;
    /// What so many best matches in a row score. The entropy takes about a tenth of that.
    Score threshold_of(double matches) const;
};

struct SchemeHsps {
    std::vector<Segment> hsps;
    Thinned thinned;
};

/// Extends every hit of the seeds, whatever the scheme, until it falls by ten best matches.
SchemeHsps find_hsps(const GenomePair& genomes, SeedOptions seeds, const Scheme& scheme, Score min_score,
                     const Context& context);

/// Those that reach the score, with their ends as they are.
std::vector<Segment> rescored_hsps(const GenomePair& genomes, std::span<const Segment> hsps,
                                   const Scheme& scheme, Score min_score);

}  // namespace orthoweave
