#pragma once

#include <optional>

#include "formats/plot/svg.hpp"
#include "lib/core/alignment.hpp"
#include "tools/common/values.hpp"

// What the kinds of plot share.

namespace orthoweave {

struct PlotOptions {
    std::string title;
    int width = 900;
    std::optional<NamedRange> target_region;
    std::optional<NamedRange> query_region;
    std::string genes_path;
    std::string repeats_path;
    std::string ests_path;
    std::string query_ests_path;
    int rows = 4;
};

struct Tick {
    Position position;
    std::string label;
};

/// Round positions within a span, far enough apart for their labels.
std::vector<Tick> ticks_for(Interval span, double pixels);

struct LegendEntry {
    std::string_view label;
    Colour colour;
};

void draw_legend(Svg& svg, Pixel start, std::span<const LegendEntry> entries);

/// With "..." for what is past `length` bytes.
std::string shortened(const std::string& text, std::size_t length);

}  // namespace orthoweave
