#pragma once

#include "lib/rectangle/diagonals.hpp"
#include "lib/rectangle/paths.hpp"
#include "lib/rectangle/smawk.hpp"

#include <cstdint>
#include <span>
#include <vector>

#include <array>
#include <utility>

namespace orthoweave {

/// The best way to end a diagonal at one point, for each length of a gap that follows in one sequence. Of
/// equal ways the one offered first wins, whichever way they are compared.
class Exits {
public:
    enum class Method {
        every_gap,
        falling,  // a longer gap never gains
        convex,
        concave,
    };
    struct Way {
        double total = unreachable;   // before the rectangle
        FrescoRectangle rectangle{};  // with no gap after it
        Block diagonal;
        LinkId previous = no_link;
    };
    struct Best {
        double total = unreachable;
        std::int32_t way = 0;
    };

    Exits(const RectangleGain& gain, Arm arm, Method method) : gain_(gain), arm_(arm), method_(method) {}

    void start(Position longest_gap);
    void offer(Way& way);
    /// A total that a way must exceed for some gap, if it is to matter.
    double bar() const { return best_.empty() ? -unreachable : best_.back().total; }
    /// By the gap's length, from 1.
    std::span<const Best> finish();
    const Way& way(const Best& best) const { return ways_[best.way]; }

private:
    /// It lends the rectangle the gap, which is cheaper than a copy.
    double total_with(Way& way, Position index) const {
        FrescoRectangle& r = way.rectangle;
        std::int64_t& side = arm_ == Arm::target ? r.width : r.height;
        std::int64_t& gap = arm_ == Arm::target ? r.target_after : r.query_after;
        side += gap = index + 1;
        const double gain = gain_(r);
        side -= std::exchange(gap, 0);
        return way.total + gain;
    }
    bool improve(Way& way, Interval gaps, double first_total, double total_beyond);

    const RectangleGain& gain_;
    Arm arm_;
    Method method_;
    std::vector<Way> ways_;
    std::vector<Best> best_;
    std::vector<Best> by_side_;       // for SMAWK, with the shortest gap
    std::array<double, 2> leader_{};  // the totals, with the shortest and longest gap, of the way that is
                                      // best with the shortest
    std::vector<Best> rows_;
    Smawk smawk_;
};

}  // namespace orthoweave
