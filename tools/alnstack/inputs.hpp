#pragma once

#include "lib/stack/distances.hpp"
#include "tools/common/tool.hpp"

namespace orthoweave {

struct StackFiles {
    std::vector<std::string> alignments;
    std::string target;                // empty if there is none
    std::vector<std::string> queries;  // none, or one for each file of alignments
    std::vector<std::string> names;    // none, or the reference's and then one for each
    bool allow_empty = false;
};

/// Reads the pairwise files one after another, and puts their alignments under one numbering and in one
/// order.
class StackInputs {
public:
    StackInputs(Tool& tool, const StackFiles& files);

    const GenomeSet& genomes() const { return genomes_; }
    Distances distances() const { return sample_.distances(); }
    /// Once.
    Source<Alignment> sorted() { return sorter_.sorted(); }

private:
    struct Side;

    std::shared_ptr<const Genome> read_sequences(const std::string& path) const;
    void read(std::size_t index);
    void name_species(std::size_t index, const Side& target, const Side& query);
    RecordId reference_id(const Side& target, RecordId id, const std::string& path);

    Tool& tool_;
    const StackFiles& files_;
    std::shared_ptr<const Genome> reference_;
    GenomeSet genomes_;
    std::map<std::string, RecordId> reference_ids_;
    DistanceSample sample_{genomes_};
    AlignmentSorter sorter_;
};

}  // namespace orthoweave
