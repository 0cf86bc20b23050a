#pragma once

#include <string>
#include <string_view>

#include "formats/io/output_file.hpp"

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

/// A drawing on white. Any text may be given to it, and stays text.
class Svg {
public:
    /// A drawing within a page has no XML declaration.
    Svg(OutputFile& file, double width, double height, std::string_view title, bool within_page = false);

    /// A guess that errs on the wide side.
    static double text_width(std::string_view text, double size = 12) {
        return 0.62 * size * static_cast<double>(text.size());
    }

    void text(Pixel at, std::string_view text, const TextStyle& style = {});
    void line(Pixel from, Pixel to, Colour colour);
    void fill(const Box& box, Colour colour);
    void frame(const Box& box, Colour colour);
    /// `data` is in SVG's path language. The ends are round, so that a stroke of no length still shows.
    void strokes(std::string_view data, Colour colour, double width, bool dashed = false);
    void image(const Box& box, std::string_view png);
    void finish();

private:
    OutputFile& file_;
};

}  // namespace orthoweave
