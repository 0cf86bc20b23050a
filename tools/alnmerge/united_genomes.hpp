#pragma once

#include "formats/sorter.hpp"

namespace orthoweave {

/// The sequences of several inputs under one numbering. The first input's bases serve for all, if it has
/// every sequence; otherwise each alignment carries its own.
class UnitedGenomes {
public:
    /// The alignments to come are of these genomes, from this file.
    void start_input(const std::string& path, const GenomePair& genomes);
    Alignment renumbered(Alignment alignment);

    /// By the names and positions alone, so the order of the inputs does not matter.
    AlignmentOrder canonical_order() const;

    // After the last input.
    GenomePair genomes() const;
    /// Gives the alignments the letters that `genomes` lacks.
    Source<Alignment> with_letters(Source<Alignment> alignments) const;

private:
    struct Side {
        std::shared_ptr<Genome> names = std::make_shared<Genome>(Genome::of_names());
        std::vector<RecordId> ids;  // by the current input's numbers
    };

    RecordId united_id(Side& side, const Genome& genome, RecordId id) const;
    bool first_has_all() const;

    Side target_;
    Side query_;
    std::optional<GenomePair> first_;  // if it is complete
    std::string first_digests_;
    GenomePair current_;
    std::string path_;
    bool has_other_bases_ = false;
};

}  // namespace orthoweave
