#pragma once

#include <map>

#include "lib/core/intervals.hpp"

namespace orthoweave::variants {

/// The bases of one genome that have been taken so far.
class Claims {
public:
    void add(RecordId record, Interval span);
    /// The parts of the span that nothing has taken.
    IntervalSet free_within(RecordId record, Interval span) const;

    Position bases() const { return bases_; }
    Position records() const { return std::ssize(taken_); }

private:
    std::map<RecordId, std::map<Position, Position>> taken_;  // from each stretch's end to its start
    Position bases_ = 0;
};

}  // namespace orthoweave::variants
