#include "lib/core/band.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

namespace orthoweave {

Band Band::whole(Point lengths) { return around({}, lengths, 0); }

Band Band::around(std::span<const Block> blocks, Point lengths, Position margin,
                  const std::function<Position(Point)>& half_width) {
    std::vector<Interval> rows(lengths.target + 1, {lengths.query, 0});
    const auto add = [&](Position target, Interval span) { rows[target] = hull(rows[target], span); };
    const auto add_rectangle = [&](Point from, Point to) {
        const Point sides{to.target - from.target, to.query - from.query};
        const Position reach = half_width ? half_width(sides) : max_position;
        const bool is_narrowed = reach < std::min(sides.target, sides.query);
        const double slope =
            is_narrowed ? static_cast<double>(sides.query) / static_cast<double>(sides.target) : 0;
        for (Position row = 0; row <= sides.target; ++row) {
            Interval span{0, sides.query + 1};
            if (is_narrowed) {
                span =
                    intersection(span, {std::llround(slope * static_cast<double>(row - reach)) - reach,
                                        std::llround(slope * static_cast<double>(row + reach)) + reach + 1});
            }
            add(from.target + row, shifted(span, from.query));
        }
    };
    Point reached;
    for (const Block& block : blocks) {
        add_rectangle(reached, block.begin());
        for (Position i = 0; i < block.length; ++i) add(block.target + i, shifted({0, 1}, block.query + i));
        reached = block.end();
    }
    add_rectangle(reached, lengths);

    Band band;
    for (Position row = 0; row <= lengths.target; ++row) {
        const Interval beside{rows[std::max<Position>(0, row - margin)].begin,
                              rows[std::min(lengths.target, row + margin)].end};
        band.rows_.push_back(intersection(hull(widened(rows[row], margin), beside), {0, lengths.query + 1}));
    }
    return band;
}

std::vector<Interval> Band::antidiagonals() const {
    std::vector<Interval> spans;
    Interval span;
    for (Position sum = 0; sum <= lengths().antidiagonal(); ++sum) {
        while (span.begin + rows_[span.begin].end <= sum) ++span.begin;
        while (span.end < std::ssize(rows_) && span.end + rows_[span.end].begin <= sum) ++span.end;
        spans.push_back(span);
    }
    return spans;
}

}  // namespace orthoweave
