#pragma once

#include <map>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// The figures of a set of alignments that need no positions: counts, identity, lengths and partners.
struct Tally {
    static constexpr Position identity_step = 5;  // the width of a class, in percent

    struct Count {
        Position alignments = 0;
        Position pairs = 0;
    };

    /// Of the alignments' spans in the target.
    struct Lengths {
        Position median;
        Position n50;
        Position longest;
    };

    /// The query record that has most of the aligned pairs of a target record.
    struct Partner {
        RecordId target;
        RecordId query;
        Position pairs;
        Position pairs_elsewhere;
    };

    void add(const Alignment& alignment, const GenomePair& genomes);

    /// None if there is no alignment.
    std::optional<Lengths> lengths() const;
    /// For each target record that has an alignment, in their order. A tie goes to the first name.
    std::vector<Partner> partners(const Genome& query) const;

    Count all;
    Count inner;
    Position matches = 0;
    Position compared = 0;                  // pairs whose letters are known, and not ambiguous
    std::map<Position, Count> by_identity;  // by the lowest percentage of the class
    std::map<Position, Count> by_length;    // by the lowest length of the class, a power of ten
    std::vector<Position> spans;
    std::map<RecordId, std::map<RecordId, Position>> pairs_by_records;
};

}  // namespace orthoweave
