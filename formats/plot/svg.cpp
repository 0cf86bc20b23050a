#include "formats/plot/svg.hpp"

#include <fmt/core.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "formats/io/fields.hpp"
#include "formats/plot/png.hpp"

namespace orthoweave {
namespace {

std::string place(const Box& box) {
    return fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", box.left, box.top,
                       box.width, box.height);
}

}  // namespace

std::string base64(std::string_view bytes) {
    namespace iterators = boost::archive::iterators;
    using Digits = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string text(Digits(bytes.data()), Digits(bytes.data() + bytes.size()));
    return text.append((3 - bytes.size() % 3) % 3, '=');
}

void Svg::begin(double width, double height, std::string_view title) {
    if (place_ == Place::own_file) file_.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    file_.write(fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{0:.0f}" height="{1:.0f}" )"
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"Helvetica, Arial, sans-serif\">\n<title>{2}</title>\n",
        width, height, xml_escaped(title)));
    fill({0, 0, width, height}, 0xffffff);
}

void Svg::text(Pixel at, std::string_view text, const TextStyle& style) {
    file_.write(fmt::format(
        R"~(<text transform="translate({:.1f} {:.1f}){}" text-anchor="{}" font-size="{}" fill="#{:06x}">{}</text>)~"
        "\n",
        at.x, at.y, style.upright ? " rotate(-90)" : "", style.anchor, style.size, style.colour,
        xml_escaped(text)));
}

void Svg::line(Pixel from, Pixel to, Colour colour) {
    file_.write(fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"#{:06x}\"/>\n", from.x, from.y,
                            to.x, to.y, colour));
}

void Svg::fill(const Box& box, Colour colour) {
    file_.write(fmt::format("<rect {} fill=\"#{:06x}\"/>\n", place(box), colour));
}

void Svg::frame(const Box& box, Colour colour) {
    file_.write(fmt::format("<rect {} fill=\"none\" stroke=\"#{:06x}\"/>\n", place(box), colour));
}

void Svg::strokes(std::string_view path, Colour colour, double width, bool dashed) {
    if (path.empty()) return;
    file_.write(fmt::format(
        "<path fill=\"none\" stroke=\"#{:06x}\" stroke-width=\"{}\" stroke-linecap=\"round\"{} d=\"{}\"/>\n",
        colour, width, dashed ? R"( stroke-dasharray="4 4")" : "", path));
}

void Svg::shape(std::string_view path, Colour colour, double opacity) {
    file_.write(
        fmt::format("<path fill=\"#{:06x}\" fill-opacity=\"{}\" d=\"{}\"/>\n", colour, opacity, path));
}

void Svg::image(const Box& box, const Raster& raster) {
    file_.write(
        fmt::format("<image {} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>\n",
                    place(box), base64(png_of(raster))));
}

void Svg::finish() { file_.write("</svg>\n"); }

}  // namespace orthoweave
