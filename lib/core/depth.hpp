#pragma once

#include <map>

#include "lib/core/intervals.hpp"

namespace orthoweave {

/// How many alignments span each base of one sequence.
class DepthProfile {
public:
    /// Gives the number of bases that it brings to exactly the watched depth.
    Position add(Interval span, Position watched_depth = 0) {
        Position reached = 0;
        const auto end = step_at(span.end);
        for (auto step = step_at(span.begin); step != end; ++step) {
            if (++step->second == watched_depth) reached += std::next(step)->first - step->first;
        }
        return reached;
    }

    Position at(Position base) const { return std::prev(steps_.upper_bound(base))->second; }

    /// For a depth above 0.
    IntervalSet at_least(Position depth) const {
        IntervalSet deep;
        for (auto step = steps_.begin(); step != steps_.end(); ++step) {
            if (step->second >= depth) append_interval(deep, {step->first, std::next(step)->first});
        }
        return deep;
    }

private:
    std::map<Position, Position>::iterator step_at(Position base) {
        return steps_.try_emplace(base, at(base)).first;
    }

    std::map<Position, Position> steps_{{0, 0}};  // the depth from each position to the next
};

}  // namespace orthoweave
