#pragma once

#include <span>
#include <vector>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// A stretch of one record, on its forward strand.
struct Region {
    RecordId record = 0;
    Interval span;

    constexpr auto operator<=>(const Region&) const = default;
};

/// Intervals in order, none empty, with at least one base between any two.
using IntervalSet = std::vector<Interval>;

/// Adds an interval that starts no earlier than the last one, closing a gap of up to `max_gap`.
void append_interval(IntervalSet& set, Interval span, Position max_gap = 0);

IntervalSet united(std::vector<Interval> spans, Position max_gap = 0);
IntervalSet intersection(std::span<const Interval> a, std::span<const Interval> b);
/// The rest of `whole`, which must hold the set.
IntervalSet complement(std::span<const Interval> set, Interval whole);
/// The members of a set that overlap a span.
std::span<const Interval> overlapping(std::span<const Interval> set, Interval span);

IntervalSet on_other_strand(IntervalSet set, Position sequence_length);

Position total_length(std::span<const Interval> spans);
Position total_length(std::span<const Region> regions);

}  // namespace orthoweave
