#pragma once

#include <map>

#include "formats/report.hpp"
#include "lib/core/alignment.hpp"

namespace orthoweave {

/// The figures that need no positions: counts, identity, lengths and partners.
class Tally {
public:
    void add(const Alignment& alignment, const GenomePair& genomes);

    /// `target_length` is 0 if it is unknown.
    Table summary(Position target_length, Position covered, Position covered_again);
    Table identities() const;
    Table lengths() const;
    Table partners(const GenomePair& genomes) const;

private:
    struct Count {
        Position alignments = 0;
        Position pairs = 0;
    };

    struct Partner {
        RecordId query;
        Position pairs;
        Position pairs_elsewhere;
    };

    Partner main_partner(RecordId target, const Genome* names) const;

    Count all_;
    Count inner_;
    Position matches_ = 0;
    Position compared_ = 0;  // pairs whose letters are known
    std::vector<Position> spans_;
    std::map<Position, Count> by_identity_;  // by the lowest percentage of the class
    std::map<Position, Count> by_length_;    // by the lowest length of the class
    std::map<RecordId, std::map<RecordId, Position>> pairs_by_records_;
};

}  // namespace orthoweave
