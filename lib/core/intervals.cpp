#include "lib/core/intervals.hpp"

namespace orthoweave {

void append_interval(IntervalSet& set, Interval span, Position max_gap) {
    if (span.empty()) return;
    if (!set.empty() && span.begin <= set.back().end + max_gap) {
        set.back().end = std::max(set.back().end, span.end);
    } else {
        set.push_back(span);
    }
}

IntervalSet united(std::vector<Interval> spans, Position max_gap) {
    std::sort(spans.begin(), spans.end());
    IntervalSet set;
    for (const Interval span : spans) append_interval(set, span, max_gap);
    return set;
}

IntervalSet intersection(std::span<const Interval> a, std::span<const Interval> b) {
    IntervalSet both;
    for (auto x = a.begin(), y = b.begin(); x != a.end() && y != b.end(); ++(x->end < y->end ? x : y)) {
        append_interval(both, intersection(*x, *y));
    }
    return both;
}

IntervalSet complement(std::span<const Interval> set, Interval whole) {
    IntervalSet rest;
    for (const Interval span : set) {
        append_interval(rest, {whole.begin, span.begin});
        whole.begin = span.end;
    }
    append_interval(rest, whole);
    return rest;
}

std::span<const Interval> overlapping(std::span<const Interval> set, Interval span) {
    const auto first =
        std::partition_point(set.begin(), set.end(), [&](Interval x) { return x.end <= span.begin; });
    return {first, std::partition_point(first, set.end(), [&](Interval x) { return x.begin < span.end; })};
}

IntervalSet on_other_strand(IntervalSet set, Position sequence_length) {
    std::ranges::reverse(set);
    for (Interval& span : set) span = on_other_strand(span, sequence_length);
    return set;
}

Position total_length(std::span<const Interval> spans) {
    Position total = 0;
    for (const Interval span : spans) total += span.length();
    return total;
}

Position total_length(std::span<const Region> regions) {
    Position total = 0;
    for (const Region& region : regions) total += region.span.length();
    return total;
}

}  // namespace orthoweave
