#pragma once

#include "lib/core/alignment.hpp"

#include <functional>
#include <span>
#include <vector>

namespace orthoweave {

/// Points of a dot plot, among which a path can always go on to the far corner. With a margin of 1
/// or more, it can do so by gaps alone.
class Band {
public:
    static Band whole(Point lengths);
    /// Within `margin` diagonals of the blocks, which are in order, and of the rectangles between them.
    /// `half_width` can narrow such a rectangle to so many points on each side of its diagonal, counted along
    /// an anti-diagonal.
    static Band around(std::span<const Block> blocks, Point lengths, Position margin,
                       const std::function<Position(Point sides)>& half_width = {});

    Point lengths() const { return {std::ssize(rows_) - 1, rows_.back().end - 1}; }
    /// The query positions at a target position. Neither end ever falls as the target position rises.
    Interval row(Position target) const { return rows_[target]; }
    bool contains(Point point) const { return rows_[point.target].contains(point.query); }
    /// The target positions on each anti-diagonal.
    std::vector<Interval> antidiagonals() const;

private:
    std::vector<Interval> rows_;
};

}  // namespace orthoweave
