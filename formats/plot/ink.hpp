#pragma once

#include <set>
#include <vector>

#include "formats/plot/svg.hpp"

namespace orthoweave {

/// Any number of strokes within a box, in a file of bounded size. While they are few they stay vectors; past
/// that they become one image of twice the resolution. Later colours lie on top.
class Ink {
public:
    Ink(const Box& box, std::vector<Colour> palette, std::size_t max_vectors = 20'000);

    /// The ends must lie in the box.
    void stroke(Pixel from, Pixel to, std::size_t colour);
    void draw(Svg& svg) const;

private:
    using Stroke = std::array<int, 5>;  // the colour, and the ends in tenths of a pixel

    std::string png() const;

    Box box_;
    std::vector<Colour> palette_;
    std::size_t max_vectors_;
    std::set<Stroke> strokes_;
    std::size_t columns_;
    std::size_t rows_;
    std::vector<std::uint8_t> dots_;  // 0, or one more than the colour
};

}  // namespace orthoweave
