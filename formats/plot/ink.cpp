#include "formats/plot/ink.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>

#include "formats/sequence/checksum.hpp"

namespace orthoweave {
namespace {

constexpr double dots_per_pixel = 2;

std::string big_endian(std::uint32_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
            static_cast<char>(value)};
}

std::string png_chunk(const std::string& type, const std::string& data) {
    return big_endian(data.size()) + type + data + big_endian(checksum(data, checksum(type)));
}

std::string deflated(const std::string& bytes) {
    uLongf size = compressBound(bytes.size());
    std::string packed(size, 0);
    if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                 bytes.size()) != Z_OK)
        throw std::bad_alloc();
    return packed.substr(0, size);
}

}  // namespace

Ink::Ink(const Box& box, std::vector<Colour> palette, std::size_t max_vectors)
    : box_(box),
      palette_(std::move(palette)),
      max_vectors_(max_vectors),
      columns_(static_cast<std::size_t>(box.width * dots_per_pixel)),
      rows_(static_cast<std::size_t>(box.height * dots_per_pixel)),
      dots_(columns_ * rows_) {}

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
        std::uint8_t& dot = dots_[dot_at(from.y - box_.top, to.y - box_.top, step, rows_) * columns_ +
                                  dot_at(from.x - box_.left, to.x - box_.left, step, columns_)];
        dot = std::max<std::uint8_t>(dot, colour + 1);
    }
}

void Ink::draw(Svg& svg) const {
    if (strokes_.size() > max_vectors_) {
        svg.image(box_, png());
        return;
    }
    std::vector<std::string> paths(palette_.size());
    for (const auto& [colour, x1, y1, x2, y2] : strokes_) {
        paths[colour] +=
            fmt::format("M{} {}l{} {}", x1 / 10.0, y1 / 10.0, (x2 - x1) / 10.0, (y2 - y1) / 10.0);
    }
    for (std::size_t colour = 0; colour < paths.size(); ++colour)
        svg.strokes(paths[colour], palette_[colour], 1.3);
}

std::string Ink::png() const {
    std::string colours = "\xff\xff\xff";
    for (const Colour colour : palette_) colours += big_endian(colour).substr(1);
    std::string scan_lines;
    for (std::size_t row = 0; row < rows_; ++row)
        scan_lines.append(1, 0).append(reinterpret_cast<const char*>(&dots_[row * columns_]), columns_);
    const std::string eight_bits_of_palette("\x08\x03\0\0\0", 5);
    return "\x89PNG\r\n\x1a\n" +
           png_chunk("IHDR", big_endian(columns_) + big_endian(rows_) + eight_bits_of_palette) +
           png_chunk("PLTE", colours) + png_chunk("tRNS", std::string(1, 0)) +
           png_chunk("IDAT", deflated(scan_lines)) + png_chunk("IEND", "");
}

}  // namespace orthoweave
