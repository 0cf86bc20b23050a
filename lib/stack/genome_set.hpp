#pragma once

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// The genomes of a multiple alignment. In the pairwise alignments that are stacked, `pairing.target` numbers
/// `reference_records` and `pairing.query` numbers `records`.
struct GenomeSet {
    struct Species {
        std::string name;
        std::shared_ptr<const Genome> bases{};  // null if only its alignments have letters
    };
    struct Record {
        std::size_t species = 0;
        std::string name;  // species.record
        Position length = 0;
        RecordId in_bases = 0;
    };

    std::vector<Species> species;  // the reference is the first
    std::vector<Record> reference_records;
    std::vector<Record> records;

    std::vector<std::string> names() const;

    /// From the genome if it has bases, and else from the letters that the alignment carries.
    std::string reference_letters(const Alignment& alignment, Interval span) const;
    std::string query_letters(const Alignment& alignment, Interval span) const;
};

}  // namespace orthoweave
