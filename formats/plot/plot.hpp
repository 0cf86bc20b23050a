#pragma once

#include <functional>

#include "formats/plot/svg.hpp"
#include "lib/core/alignment.hpp"

// What the kinds of plot share.

namespace orthoweave {

/// Gives the part of a sequence that is to be shown, which may be none, by the sequence's name.
using PlotWindow = std::function<Interval(std::string_view)>;

inline Interval whole_sequence(std::string_view /*name*/) { return {0, max_position}; }

struct PlotOptions {
    std::string title;
    int width = 900;
    PlotWindow target_window = whole_sequence;
    PlotWindow query_window = whole_sequence;
    std::string genes_path;
    std::string repeats_path;
    std::string ests_path;
    std::string query_ests_path;
    int rows = 4;
    bool within_page = false;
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
