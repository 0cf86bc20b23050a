#pragma once

#include <set>
#include <vector>

#include "formats/plot/canvas.hpp"

namespace orthoweave {

/// Any number of strokes within a box, in a file of bounded size. While they are few they stay vectors; past
/// that they become one image of twice the resolution. Later colours lie on top.
class Ink {
public:
    Ink(const Box& box, std::vector<Colour> palette, std::size_t max_vectors = 20'000);

    /// The ends must lie in the box.
    void stroke(Pixel from, Pixel to, std::size_t colour);
    void draw(Canvas& canvas) const;

private:
    using Line = std::array<int, 5>;  // the colour, and the ends in tenths of a pixel

    Box box_;
    std::size_t max_vectors_;
    std::set<Line> strokes_;
    Raster dots_;
};

}  // namespace orthoweave
