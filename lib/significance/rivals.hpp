#pragma once

#include <vector>

#include "lib/core/alignment.hpp"

namespace orthoweave {

inline constexpr int best_mapping_quality = 60;

/// Works out the mapping quality of each alignment from its rivals: the other alignments of the same query
/// bases.
///
/// An alignment is secondary, with a quality of 0, if better ones hold more than half of its query bases. For
/// any other, its own differences from the target are compared with those that its rivals have over the same
/// bases, taking the closest rival at each base. Differences are counted, and not scored, so any aligner's
/// output will do. The table keeps a few numbers for each alignment, and the time grows as n log n at any
/// depth.
class RivalTable {
public:
    /// The alignment needs its letters or its stated matches, and on the minus strand the query's length.
    void add(const Alignment& alignment, const GenomePair& genomes);

    /// In the order of `add`, which also breaks ties of score. Call it once.
    std::vector<Mapping> mappings();

private:
    struct Entry {
        Score score;
        Position bases;  // of the query, in its claims
        double differences;
        int ceiling;  // of the quality, where chance or a rival that was not found could explain it
    };
    /// A stretch of the query's forward strand that an alignment holds without a long gap.
    struct Claim {
        RecordId query;
        Interval span;
        std::size_t entry;
    };

    std::vector<double> differences_of_rivals() const;
    std::vector<bool> find_secondaries();

    std::vector<Entry> entries_;
    std::vector<Claim> claims_;
};

/// Sets the mapping of each from the others.
void set_mappings(std::span<Alignment> alignments, const GenomePair& genomes);

}  // namespace orthoweave
