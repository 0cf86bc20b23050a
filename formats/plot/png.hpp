#pragma once

#include "formats/plot/canvas.hpp"

namespace orthoweave {

/// The bytes of a PNG file.
std::string png_of(const Raster& raster);

}  // namespace orthoweave
