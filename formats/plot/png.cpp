#include "formats/plot/png.hpp"

#include <fmt/core.h>
#include <png.h>

#include <array>

#include "lib/core/error.hpp"

namespace orthoweave {

std::string png_of(const Raster& raster) {
    using Rgba = std::array<png_byte, 4>;
    std::vector<Rgba> colour_map{{0xff, 0xff, 0xff, 0}};
    for (const Colour colour : raster.palette)
        colour_map.push_back({static_cast<png_byte>(colour >> 16), static_cast<png_byte>(colour >> 8),
                              static_cast<png_byte>(colour), 0xff});
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(raster.columns),
                    .height = static_cast<png_uint_32>(raster.rows),
                    .format = PNG_FORMAT_RGBA_COLORMAP,
                    .colormap_entries = static_cast<png_uint_32>(colour_map.size())};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, 0);
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, raster.dots.data(), 0, colour_map.data()) ==
        0)
        throw Error(fmt::format("cannot make a PNG image: {}", std::string_view(image.message)));
    bytes.resize(size);
    return bytes;
}

}  // namespace orthoweave
