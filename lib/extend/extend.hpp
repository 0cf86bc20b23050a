#pragma once

#include "lib/chain/colinear.hpp"
#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"
#include "lib/extend/entropy.hpp"

namespace orthoweave {

enum class HitGrowth {
    x_drop,
    exact,  // to the run of identical bases that holds the whole hit, in either case; the score is its length
    none,   // the hit is the HSP
};

struct ExtendOptions {
    HitGrowth growth = HitGrowth::x_drop;
    Score x_drop = 910;      // stop this far below the best score seen
    Score min_score = 3000;  // weaker segments are discarded, after the entropy adjustment
    Entropy entropy = Entropy::lastz;
    bool chain = false;  // keep only the best chain of each pair of records and strand
    ColinearPenalties chain_penalties;
};

/// Extends each hit from its right end, and emits each HSP once, in `query_order`. The HSPs do not depend on
/// the order of the hits, and no two of them share a pair of bases.
void extend_hits(const GenomePair& genomes, const Scoring& scoring, const ExtendOptions& options,
                 const Context& context, const Source<Segment>& hits, const Sink<Segment>& sink);

/// The same HSPs, for a caller that makes the hits itself: `find` passes them to the sink that it is given.
std::vector<Segment> extend_as_found(const GenomePair& genomes, const Scoring& scoring,
                                     const ExtendOptions& options, int threads,
                                     const std::function<void(const Sink<Segment>&)>& find);

}  // namespace orthoweave
