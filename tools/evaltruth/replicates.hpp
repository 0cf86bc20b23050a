#pragma once

#include "formats/records.hpp"
#include "lib/evaluate/sites.hpp"

#include <string>
#include <unordered_map>
#include <vector>

namespace orthoweave {

/// The true alignments, and those of one aligner after another. Sequences are matched by name.
class Replicates {
public:
    struct Result {
        std::string name;
        SiteCounts counts;
        bool has_alignments = false;
    };

    Replicates(RecordReader& truth, Warn warn);

    /// From BED. A query record with no row has the partners of the target's constrained sites.
    void read_constrained(const std::string& path);

    /// For each target record with a true alignment. A query record counts with the first such target.
    std::vector<Result> judge(RecordReader& found, bool global);

private:
    struct Sequence {
        std::string name;
        Position length = unknown_length;
        Position last_aligned = 0;
        IntervalSet constrained;
    };
    struct Side {
        std::vector<Sequence> records;
        std::unordered_map<std::string, RecordId> ids;

        RecordId adopt(const Genome::Record& record, Position aligned_end);
    };

    std::vector<Alignment> read(RecordReader& reader);
    Position length_of(const Sequence& sequence, bool on_minus_strand);

    Warn warn_;
    bool has_guessed_a_length_ = false;
    Side target_;
    Side query_;
    std::vector<Alignment> truth_;
};

}  // namespace orthoweave
