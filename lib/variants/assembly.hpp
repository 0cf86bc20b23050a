#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave::variants {

/// What one genome can tell about the neighbours of a stretch. It tells nothing beyond the end of a sequence
/// or across an assembly gap, which is a run of N.
class Assembly {
public:
    /// With `trusts_scaffolds`, the contigs on both sides of a gap are taken to be true neighbours.
    Assembly(const Genome& genome, bool trusts_scaffolds);

    /// Whether an assembly gap lies in the span or within a few bases of it. The span may be empty.
    bool has_gap(RecordId record, Interval span) const;
    /// The same, unless scaffolds are trusted.
    bool is_interrupted(RecordId record, Interval span) const {
        return !trusts_scaffolds_ && has_gap(record, span);
    }

    /// Sets the stretches that are aligned one to one, which `beyond` goes by.
    void set_aligned(std::vector<Region> stretches);

    enum class Beyond { more_sequence, end_of_sequence, gap };
    /// What comes next on one side of a span. Sequence that aligns with nothing does not count, and nor do up
    /// to `tolerance` aligned bases before the end of the sequence.
    Beyond beyond(RecordId record, Interval span, Direction side, Position tolerance = 0) const;

private:
    struct Aligned {
        Region stretch;
        Position sum_before;
    };

    Position aligned_before(RecordId record, Position position) const;

    bool trusts_scaffolds_;
    std::vector<IntervalSet> gaps_;  // by record
    std::vector<Aligned> aligned_;   // in order, and then one more for the total
};

struct AssemblyPair {
    Assembly target;
    Assembly query;
};

/// The stretch between two that do not overlap, in either order.
inline Interval between(Interval a, Interval b) {
    return {std::min(a.end, b.end), std::max(a.begin, b.begin)};
}

}  // namespace orthoweave::variants
