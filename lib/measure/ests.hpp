#pragma once

#include <map>
#include <optional>
#include <set>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// The exons and introns that aligned ESTs show on one sequence.
class EstEvidence {
public:
    /// Each with the strand of its gene, where that is known.
    using Introns = std::map<Interval, std::optional<Strand>>;

    void add(const Alignment& est);
    /// Adds the ESTs of an alignment's query, at the places that it gives them in the target.
    void add_carried_over(const EstEvidence& of_query, const Alignment& alignment, const GenomePair& genomes);

    bool empty() const { return exons_.empty(); }
    const Introns& introns() const { return introns_; }
    /// The bases that lie in at least `depth` of the exons that reach into the window.
    IntervalSet in_exons(Interval window, Position depth) const;

private:
    std::multiset<Interval> exons_;
    Introns introns_;
    Position longest_exon_ = 0;
};

}  // namespace orthoweave
