#pragma once

#include "lib/evolve/evolve.hpp"
#include "lib/evolve/transposons.hpp"

namespace orthoweave {

/// A stretch of a simulated genome.
struct Stretch {
    std::string letters;
    std::vector<Repeat> repeats;  // in order
    IntervalSet constrained;
    std::vector<Block> inherited;  // with the ancestor as the target and this stretch as the query
};

/// The changes down one branch: substitutions, indels, and insertions of the lineage's own transposons.
class Lineage {
public:
    Lineage(const EvolveOptions& options, const std::string& family_prefix, Random& random);

    Stretch descend(const Stretch& ancestor, Random& random) const;

private:
    Stretch step_from(const Stretch& parent, Random& random) const;

    Hky85 model_;
    int steps_;  // enough that indels seldom meet within one
    Hky85::Changes changes_;
    Hky85::Changes constrained_changes_;
    TransposonFamilies transposons_;
    double indel_chance_;
    double transposon_chance_;
    IndelLengths indel_lengths_;
};

/// Random sequence with old repeats and constrained blocks in it.
Stretch make_ancestor(Position length, const EvolveOptions& options, const TransposonFamilies& families,
                      Random& random);

/// The pairs of bases that two descendants have from one base of their ancestor.
std::vector<Block> shared_bases(const Stretch& target, const Stretch& query);

}  // namespace orthoweave
