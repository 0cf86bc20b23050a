#include "formats/picture/cairo_canvas.hpp"

#include <cairo-pdf.h>
#include <cairo.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <optional>

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

Surface owned(cairo_surface_t* surface) { return {surface, cairo_surface_destroy}; }

/// Cairo is C, so no exception may pass through it. Its bytes are gathered, and written afterwards.
cairo_status_t append_to_string(void* text, const unsigned char* bytes, unsigned count) {
    try {
        static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), count);
    } catch (const std::bad_alloc&) {
        return CAIRO_STATUS_NO_MEMORY;
    }
    return CAIRO_STATUS_SUCCESS;
}

void check(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS)
        throw Error(fmt::format("cannot draw the picture: {}", cairo_status_to_string(status)));
}

/// Makes a path in SVG's language the current one.
void trace(cairo_t* pen, std::string_view path) {
    while (!path.empty()) {
        const char command = path.front();
        path.remove_prefix(1);
        std::array<double, 6> values{};
        for (double& value : values) {
            if (path.starts_with(' ')) path.remove_prefix(1);
            const auto [end, error] = std::from_chars(path.data(), path.data() + path.size(), value);
            if (error != std::errc()) break;
            path.remove_prefix(end - path.data());
        }
        Pixel at;
        cairo_get_current_point(pen, &at.x, &at.y);
        switch (command) {
            case 'M':
                cairo_move_to(pen, values[0], values[1]);
                break;
            case 'L':
                cairo_line_to(pen, values[0], values[1]);
                break;
            case 'l':
            case 'h':
                cairo_rel_line_to(pen, values[0], values[1]);
                break;
            case 'V':
                cairo_line_to(pen, at.x, values[0]);
                break;
            case 'C':
                cairo_curve_to(pen, values[0], values[1], values[2], values[3], values[4], values[5]);
                break;
            case 'z':
                cairo_close_path(pen);
                break;
            default:
                throw std::logic_error(fmt::format("a path has the unknown command {}", command));
        }
    }
}

class CairoCanvas final : public Canvas {
public:
    /// With no `dots_per_pixel`, it is PDF.
    CairoCanvas(OutputFile& file, std::optional<double> dots_per_pixel)
        : file_(file), dots_per_pixel_(dots_per_pixel) {
        if (file.is_terminal()) throw UsageError("this format is binary; pipe it on, or use -o");
    }

    void begin(double width, double height, std::string_view title) override {
        constexpr double points_per_pixel = 0.75;  // as in CSS, so that it is as large as the SVG
        const double scale = dots_per_pixel_.value_or(points_per_pixel);
        const Pixel size{std::round(width) * scale, std::round(height) * scale};
        surface_ = dots_per_pixel_ ? image_surface(size) : pdf_surface(size, title);
        pen_.reset(cairo_create(surface_.get()));
        cairo_scale(pen(), scale, scale);
        cairo_select_font_face(pen(), "Helvetica", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        use(0xffffff);
        cairo_paint(pen());
    }

    void text(Pixel at, std::string_view text, const TextStyle& style) override {
        const std::string printable = printable_utf8(text);
        cairo_save(pen());
        use(style.colour);
        cairo_translate(pen(), at.x, at.y);
        if (style.upright) cairo_rotate(pen(), -std::numbers::pi / 2);
        cairo_set_font_size(pen(), style.size);
        cairo_text_extents_t extents{};
        cairo_text_extents(pen(), printable.c_str(), &extents);
        cairo_move_to(pen(),
                      -extents.x_advance * (style.anchor == "end"      ? 1
                                            : style.anchor == "middle" ? 0.5
                                                                       : 0),
                      0);
        cairo_show_text(pen(), printable.c_str());
        cairo_new_path(pen());
        cairo_restore(pen());
    }

    void line(Pixel from, Pixel to, Colour colour) override {
        cairo_move_to(pen(), from.x, from.y);
        cairo_line_to(pen(), to.x, to.y);
        stroke(colour, 1, CAIRO_LINE_CAP_BUTT);
    }

    void fill(const Box& box, Colour colour) override {
        cairo_rectangle(pen(), box.left, box.top, box.width, box.height);
        use(colour);
        cairo_fill(pen());
    }

    void frame(const Box& box, Colour colour) override {
        cairo_rectangle(pen(), box.left, box.top, box.width, box.height);
        stroke(colour, 1, CAIRO_LINE_CAP_BUTT);
    }

    void strokes(std::string_view path, Colour colour, double width, bool dashed) override {
        constexpr double dash = 4;
        trace(pen(), path);
        cairo_set_dash(pen(), &dash, dashed ? 1 : 0, 0);
        stroke(colour, width, CAIRO_LINE_CAP_ROUND);
        cairo_set_dash(pen(), nullptr, 0, 0);
    }

    void shape(std::string_view path, Colour colour, double opacity) override {
        trace(pen(), path);
        use(colour, opacity);
        cairo_fill(pen());
    }

    void image(const Box& box, const Raster& raster) override {
        std::vector<std::uint32_t> dots(raster.dots.size());
        std::ranges::transform(raster.dots, dots.begin(), [&](std::uint8_t dot) {
            return dot == 0 ? 0 : 0xff000000 | raster.palette[dot - 1];
        });
        const auto columns = static_cast<int>(raster.columns);
        const auto rows = static_cast<int>(raster.rows);
        const Surface source = owned(cairo_image_surface_create_for_data(
            reinterpret_cast<unsigned char*>(dots.data()), CAIRO_FORMAT_ARGB32, columns, rows, 4 * columns));
        cairo_save(pen());
        cairo_translate(pen(), box.left, box.top);
        cairo_scale(pen(), box.width / columns, box.height / rows);
        cairo_set_source_surface(pen(), source.get(), 0, 0);
        cairo_paint(pen());
        cairo_restore(pen());
        cairo_surface_finish(source.get());  // a PDF that still needs the dots now takes a copy
    }

    void finish() override {
        check(cairo_status(pen()));
        if (dots_per_pixel_)
            check(cairo_surface_write_to_png_stream(surface_.get(), append_to_string, &bytes_));
        cairo_surface_finish(surface_.get());
        check(cairo_surface_status(surface_.get()));
        file_.write(bytes_);
    }

private:
    static Surface image_surface(Pixel size) {
        constexpr double longest_side = 32767;  // Cairo's limit
        if (std::max(size.x, size.y) > longest_side)
            throw UsageError(fmt::format(
                "a PNG of {:.0f} by {:.0f} dots is too large; lower --scale or --rows, or write PDF", size.x,
                size.y));
        return owned(cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(size.x),
                                                static_cast<int>(size.y)));
    }

    Surface pdf_surface(Pixel size, std::string_view title) {
        Surface surface =
            owned(cairo_pdf_surface_create_for_stream(append_to_string, &bytes_, size.x, size.y));
        cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_TITLE,
                                       printable_utf8(title).c_str());
        // Without a date, the same drawing gives the same bytes.
        cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
        return surface;
    }

    cairo_t* pen() { return pen_.get(); }

    void use(Colour colour, double opacity = 1) {
        const auto channel = [&](int shift) { return (colour >> shift & 0xff) / 255.0; };
        cairo_set_source_rgba(pen(), channel(16), channel(8), channel(0), opacity);
    }

    void stroke(Colour colour, double width, cairo_line_cap_t cap) {
        use(colour);
        cairo_set_line_width(pen(), width);
        cairo_set_line_cap(pen(), cap);
        cairo_stroke(pen());
    }

    OutputFile& file_;
    std::optional<double> dots_per_pixel_;
    std::string bytes_;
    Surface surface_ = owned(nullptr);
    std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen_{nullptr, cairo_destroy};
};

}  // namespace

std::unique_ptr<Canvas> open_png_canvas(OutputFile& file, double dots_per_pixel) {
    return std::make_unique<CairoCanvas>(file, dots_per_pixel);
}

std::unique_ptr<Canvas> open_pdf_canvas(OutputFile& file) {
    return std::make_unique<CairoCanvas>(file, std::nullopt);
}

}  // namespace orthoweave
