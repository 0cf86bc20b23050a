#pragma once

#include <vector>

#include "formats/plot/svg.hpp"

namespace orthoweave {

/// An image of few colours on a transparent ground.
struct Raster {
    Raster(std::size_t width, std::size_t height, std::vector<Colour> colours)
        : columns(width), rows(height), palette(std::move(colours)), dots(width * height) {}

    std::size_t columns;
    std::size_t rows;
    std::vector<Colour> palette;
    std::vector<std::uint8_t>
        dots;  // row by row: 0 for the ground, or one more than the place in the palette
};

/// The bytes of a PNG file.
std::string png_of(const Raster& raster);

}  // namespace orthoweave
