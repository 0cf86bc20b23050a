#pragma once

#include <memory>

#include "formats/io/output_file.hpp"
#include "formats/plot/canvas.hpp"

// PNG and PDF, through Cairo. This folder is a library of its own, so that only the tools that use it load
// Cairo.

namespace orthoweave {

/// It has `dots_per_pixel` dots to each pixel of the drawing, both across and down.
std::unique_ptr<Canvas> open_png_canvas(OutputFile& file, double dots_per_pixel);

/// One page of vectors, with its fonts embedded.
std::unique_ptr<Canvas> open_pdf_canvas(OutputFile& file);

}  // namespace orthoweave
