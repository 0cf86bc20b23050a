#pragma once

#include "lib/method/aligner.hpp"
#include "lib/train/training_set.hpp"

namespace orthoweave {

/// What a set of scores aligns of some target records.
struct Yield {
    Position bases = 0;
    Position by_chance = 0;  // to the query read backwards, which is related to nothing
    Position spanned = 0;    // `bases` with the short gaps between them
    Position searched = 0;   // all the bases of those records

    Position net() const { return bases - by_chance; }
};

/// Stretches of the target, with the parts of the query that they may align to. It is small enough to be
/// aligned again under each set of scores.
class TrialPair {
public:
    TrialPair(SharedGenome stretches, SharedGenome query, Context context);

    const GenomePair& genomes() const { return genomes_; }
    std::vector<Alignment> align(const Parameters& parameters) const;
    Yield yield(const Parameters& parameters) const;

private:
    GenomePair genomes_;
    Context context_;
};

/// A sample of a pair of genomes in two halves that share no base of the target: one to learn from, and one
/// to compare scores on.
struct TrialSample {
    TrialPair training;  // with the excluded bases in lower case
    TrialPair held_out;

    /// The genomes must be masked already. `finder` searches a large query once, for the parts worth keeping.
    static TrialSample of(const GenomePair& genomes, const Exclusions& exclusions, Position sample_bases,
                          const Parameters& finder, const Context& context);
};

}  // namespace orthoweave
