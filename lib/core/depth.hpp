#pragma once

#include <map>

#include "lib/core/intervals.hpp"

namespace orthoweave {

/// The bases that lie in at least `depth` of the spans, which may come in any order. The depth is above 0.
IntervalSet covered_at_least(std::vector<Interval> spans, Position depth);

/// How many alignments span each base of one sequence, for a caller that must know while it still adds more.
class DepthProfile {
public:
    /// Gives the number of bases that it brings to exactly the watched depth.
    Position add(Interval span, Position watched_depth = 0) {
        spans_.push_back(span);
        Position reached = 0;
        const auto end = step_at(span.end);
        for (auto step = step_at(span.begin); step != end; ++step) {
            if (++step->second == watched_depth) reached += std::next(step)->first - step->first;
        }
        return reached;
    }

    Position at(Position base) const { return std::prev(steps_.upper_bound(base))->second; }

    IntervalSet at_least(Position depth) const { return covered_at_least(spans_, depth); }

private:
    std::map<Position, Position>::iterator step_at(Position base) {
        return steps_.try_emplace(base, at(base)).first;
    }

    std::vector<Interval> spans_;
    std::map<Position, Position> steps_{{0, 0}};  // the depth from each position to the next
};

}  // namespace orthoweave
