#pragma once

#include <string>
#include <vector>

#include "lib/core/alignment.hpp"
#include "lib/core/repeat.hpp"
#include "lib/core/stage.hpp"
#include "lib/core/variant.hpp"
#include "lib/evolve/indel_lengths.hpp"
#include "lib/evolve/markov_chain.hpp"

namespace orthoweave {

struct EvolveOptions {
    Position length = 1'000'000;  // of the ancestor
    Position records = 1;
    double gc_share = 0.41;
    double distance = 0.3;    // expected substitutions a site between the two descendants
    double kappa = 4;         // the rate of a transition over that of a transversion
    double indel_rate = 0.1;  // indels for each substitution
    IndelLengths indel_lengths = IndelLengths::geometric(4);
    std::shared_ptr<const MarkovChain> markov_chain;  // for the ancestor, in place of independent bases
    double constrained_share = 0;                     // of the ancestor, in blocks that no indel touches
    double block_length = 18;                         // their median
    double block_spread = 0.6;      // the standard deviation of the logarithm of their length
    double constrained_rate = 0.1;  // of substitution in them, over that elsewhere
    Position inversions = 0;
    Position translocations = 0;
    Position duplications = 0;
    Position rearrangement_length = 10'000;  // the mean
    double repeat_share = 0;                 // of the ancestor
    double young_repeat_share = 0;           // bases inserted on each branch, for each ancestral base
    std::uint64_t random_seed = 1;
};

struct SimulatedPair {
    GenomePair genomes;
    std::vector<Alignment> truth;  // in `target_order`: every pair of bases that descend from one base
    std::vector<Repeat> target_repeats;
    std::vector<Repeat> query_repeats;
    std::vector<Region> target_constrained;
    std::vector<Region> query_constrained;
    std::vector<LargeVariant> rearrangements;  // those that were planted, in the target's order
};

/// Evolves a random ancestor down two equal branches. The rearrangements are all on the query's. The scores
/// serve only to give the true alignments a score.
SimulatedPair evolve_pair(const EvolveOptions& options, const Scoring& scoring, const Context& context);

}  // namespace orthoweave
