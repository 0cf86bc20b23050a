#include "lib/core/depth.hpp"

#include <queue>

namespace orthoweave {

IntervalSet covered_at_least(std::vector<Interval> spans, Position depth) {
    if (!std::ranges::is_sorted(spans, {}, &Interval::begin)) std::ranges::sort(spans);
    // Of the spans that have begun, the `depth` that reach furthest cover every base up to the nearest of
    // their ends.
    std::priority_queue<Position, std::vector<Position>, std::greater<>> furthest_ends;
    IntervalSet covered;
    for (const Interval span : spans) {
        furthest_ends.push(span.end);
        if (std::ssize(furthest_ends) > depth) furthest_ends.pop();
        if (std::ssize(furthest_ends) == depth) append_interval(covered, {span.begin, furthest_ends.top()});
    }
    return covered;
}

}  // namespace orthoweave
