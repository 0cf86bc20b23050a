#pragma once

#include "lib/core/stage.hpp"
#include "lib/fill/options.hpp"

namespace orthoweave {

/// What was done to the chains.
struct FillReport {
    std::uint64_t gaps = 0;    // that were searched
    Position added_pairs = 0;  // by filling, less those that it replaced
    std::vector<Alignment> breakers;
    std::vector<Alignment> inversions;
};

/// Improves chains in three steps: it removes the chain-breakers, fills the gaps that the target's net uses,
/// and gives small inversions their own chains. All chains are scored afresh by `scorer`, and `scoring` is
/// for the search. They must come by target record, and go out in no order; the new ones have no id.
///
/// With a control, only what it finds in each gap goes out, with a score of 0. The query does not spell it.
FillReport fill_chains(const ChainScorer& scorer, const Scoring& scoring, const FillOptions& options,
                       const Context& context, const Source<Alignment>& chains, const Sink<Alignment>& sink);

}  // namespace orthoweave
