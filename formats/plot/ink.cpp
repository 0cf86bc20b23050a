#include "formats/plot/ink.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace orthoweave {
namespace {

constexpr double dots_per_pixel = 2;

}  // namespace

Ink::Ink(const Box& box, std::vector<Colour> palette, std::size_t max_vectors)
    : box_(box),
      max_vectors_(max_vectors),
      dots_(static_cast<std::size_t>(box.width * dots_per_pixel),
            static_cast<std::size_t>(box.height * dots_per_pixel), std::move(palette)) {}

void Ink::stroke(Pixel from, Pixel to, std::size_t colour) {
    const auto tenths = [](double pixels) { return static_cast<int>(std::lround(10 * pixels)); };
    if (strokes_.size() <= max_vectors_)
        strokes_.insert(
            {static_cast<int>(colour), tenths(from.x), tenths(from.y), tenths(to.x), tenths(to.y)});

    const auto steps =
        static_cast<int>(dots_per_pixel * std::max(std::abs(to.x - from.x), std::abs(to.y - from.y))) + 1;
    const auto dot_at = [&](double start, double end, int step, std::size_t count) {
        return static_cast<std::size_t>(std::clamp(dots_per_pixel * std::lerp(start, end, 1.0 * step / steps),
                                                   0.0, static_cast<double>(count - 1)));
    };
    for (int step = 0; step <= steps; ++step) {
        std::uint8_t& dot =
            dots_.dots[dot_at(from.y - box_.top, to.y - box_.top, step, dots_.rows) * dots_.columns +
                       dot_at(from.x - box_.left, to.x - box_.left, step, dots_.columns)];
        dot = std::max<std::uint8_t>(dot, colour + 1);
    }
}

void Ink::draw(Canvas& canvas) const {
    if (strokes_.size() > max_vectors_) {
        canvas.image(box_, dots_);
        return;
    }
    std::vector<std::string> paths(dots_.palette.size());
    for (const auto& [colour, x1, y1, x2, y2] : strokes_) {
        paths[colour] +=
            fmt::format("M{} {}l{} {}", x1 / 10.0, y1 / 10.0, (x2 - x1) / 10.0, (y2 - y1) / 10.0);
    }
    for (std::size_t colour = 0; colour < paths.size(); ++colour)
        canvas.strokes(paths[colour], dots_.palette[colour], 1.3, false);
}

}  // namespace orthoweave
