#include "lib/variants/claims.hpp"

namespace orthoweave::variants {

void Claims::add(RecordId record, Interval span) {
    if (span.empty()) return;
    auto& stretches = taken_[record];
    auto next = stretches.lower_bound(span.begin);
    for (; next != stretches.end() && next->second <= span.end; next = stretches.erase(next)) {
        span = hull(span, {next->second, next->first});
        bases_ -= next->first - next->second;
    }
    stretches.emplace_hint(next, span.end, span.begin);
    bases_ += span.length();
}

IntervalSet Claims::free_within(RecordId record, Interval span) const {
    IntervalSet free;
    if (const auto stretches = taken_.find(record); stretches != taken_.end()) {
        for (auto next = stretches->second.upper_bound(span.begin);
             next != stretches->second.end() && next->second < span.end; ++next) {
            if (next->second > span.begin) free.push_back({span.begin, next->second});
            span.begin = next->first;
        }
    }
    if (!span.empty()) free.push_back(span);
    return free;
}

}  // namespace orthoweave::variants
