#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace orthoweave {

struct Pixel {
    double x = 0;
    double y = 0;
};

struct Box {
    double left = 0;
    double top = 0;
    double width = 0;
    double height = 0;

    double right() const { return left + width; }
    double bottom() const { return top + height; }
};

/// 0xRRGGBB
using Colour = std::uint32_t;

namespace colours {

inline constexpr Colour forward = 0x0060a8;
inline constexpr Colour reverse = 0xd55e00;
inline constexpr Colour axis = 0x444444;
inline constexpr Colour grid = 0xdddddd;

}  // namespace colours

struct TextStyle {
    std::string_view anchor = "start";  // or middle, or end
    double size = 12;
    bool upright = false;  // reading upwards
    Colour colour = 0x222222;
};

/// A guess that errs on the wide side.
inline double text_width(std::string_view text, double size = 12) {
    return 0.62 * size * static_cast<double>(text.size());
}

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

/// A drawing on white, in any format of picture. Any text may be given to it, and stays text. A path is in
/// SVG's path language, of which only M, L, l, h, V, C and z may be used.
class Canvas {
public:
    virtual ~Canvas() = default;

    /// Once, before anything is drawn.
    virtual void begin(double width, double height, std::string_view title) = 0;
    virtual void text(Pixel at, std::string_view text, const TextStyle& style) = 0;
    virtual void line(Pixel from, Pixel to, Colour colour) = 0;
    virtual void fill(const Box& box, Colour colour) = 0;
    virtual void frame(const Box& box, Colour colour) = 0;
    /// The ends are round, so that a stroke of no length still shows.
    virtual void strokes(std::string_view path, Colour colour, double width, bool dashed) = 0;
    virtual void shape(std::string_view path, Colour colour, double opacity) = 0;
    virtual void image(const Box& box, const Raster& raster) = 0;
    virtual void finish() = 0;
};

}  // namespace orthoweave
