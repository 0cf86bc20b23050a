#pragma once

#include "formats/io/output_file.hpp"
#include "formats/plot/canvas.hpp"

namespace orthoweave {

class Svg final : public Canvas {
public:
    /// A drawing within a page has no XML declaration.
    enum class Place { own_file, within_page };

    explicit Svg(OutputFile& file, Place place = Place::own_file) : file_(file), place_(place) {}

    void begin(double width, double height, std::string_view title) override;
    void text(Pixel at, std::string_view text, const TextStyle& style) override;
    void line(Pixel from, Pixel to, Colour colour) override;
    void fill(const Box& box, Colour colour) override;
    void frame(const Box& box, Colour colour) override;
    void strokes(std::string_view path, Colour colour, double width, bool dashed) override;
    void shape(std::string_view path, Colour colour, double opacity) override;
    void image(const Box& box, const Raster& raster) override;
    void finish() override;

private:
    OutputFile& file_;
    Place place_;
};

/// The way to put bytes into SVG or HTML.
std::string base64(std::string_view bytes);

}  // namespace orthoweave
