#include "formats/plot/plot.hpp"

#include "formats/plot/chart.hpp"

#include <fmt/core.h>

namespace orthoweave {

std::string genome_role(std::string_view role, const std::string& label) {
    return label.empty() ? std::string(role) : fmt::format("{} {}", role, shortened(label, 48));
}

std::vector<Tick> ticks_for(Interval span, double pixels) {
    constexpr double min_spacing = 90;
    const Position step = round_step(min_spacing * static_cast<double>(span.length()) / pixels);
    const bool in_millions = span.end >= 1'000'000 && step >= 1'000;
    const bool in_thousands = span.end >= 1'000 && step >= 100;
    std::vector<Tick> ticks;
    for (Position at = round_up(span.begin, step); at <= span.end; at += step) {
        const auto bases = static_cast<double>(at);
        ticks.push_back({at, in_millions    ? fmt::format("{} Mb", bases / 1e6)
                             : in_thousands ? fmt::format("{} kb", bases / 1e3)
                                            : std::to_string(at)});
    }
    return ticks;
}

void draw_legend(Canvas& canvas, Pixel start, std::span<const LegendEntry> entries) {
    for (const auto& [label, colour] : entries) {
        canvas.fill({start.x, start.y - 8, 12, 8}, colour);
        canvas.text({start.x + 16, start.y}, label, {.size = 11});
        start.x += 30 + text_width(label, 11);
    }
}

std::string shortened(const std::string& text, std::size_t length) {
    return text.size() <= length ? text : fmt::format("{}...", std::string_view(text).substr(0, length - 3));
}

}  // namespace orthoweave
