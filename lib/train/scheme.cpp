#include "lib/train/scheme.hpp"

#include "lib/method/aligner.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace orthoweave {

Score Scheme::best_match() const {
    return std::max({scoring.matrix[0][0], scoring.matrix[1][1], scoring.matrix[2][2], scoring.matrix[3][3]});
}

Score Scheme::threshold_of(double matches) const {
    return std::max<Score>(
        std::lround(matches * static_cast<double>(best_match()) * (entropy == Entropy::off ? 1 : 0.9)), 1);
}

SchemeHsps find_hsps(const GenomePair& genomes, SeedOptions seeds, const Scheme& scheme, Score min_score,
                     const Context& context) {
    // Extension knows nothing of neighbours, which can add this share to a score.
    constexpr Score context_margin = 4;
    const bool has_context = !scheme.scoring.context.empty();
    Scoring scoring = scheme.scoring;
    scoring.barred = -max_threshold;
    seeds.exhaustive = true;
    const ExtendOptions extension{.x_drop = 10 * scheme.best_match(),
                                  .min_score = min_score - (has_context ? min_score / context_margin : 0),
                                  .entropy = has_context ? Entropy::off : scheme.entropy};
    const Target target(genomes.target, {.scoring = scoring, .seed = seeds, .extend = extension});
    SchemeHsps found;
    found.thinned = Aligner(target, context).hsps(genomes.query, sink_into(found.hsps));
    if (has_context) found.hsps = rescored_hsps(genomes, found.hsps, scheme, min_score);
    return found;
}

std::vector<Segment> rescored_hsps(const GenomePair& genomes, std::span<const Segment> hsps,
                                   const Scheme& scheme, Score min_score) {
    const RefinedScorer scorer(scheme.scoring, *genomes.target);
    std::vector<Segment> kept;
    for (const Segment& hsp : hsps) {
        const SequencePair pair = genomes.views(hsp.pairing);
        const Score plain = scorer.score(to_alignment(hsp), letters_of({&hsp.block, 1}, pair));
        const Score score = adjust_for_entropy(scheme.entropy, pair, hsp.block, plain, min_score);
        if (score >= min_score) kept.push_back({hsp.pairing, hsp.block, score});
    }
    return kept;
}

}  // namespace orthoweave
