#pragma once

#include <functional>

#include "formats/plot/canvas.hpp"
#include "lib/core/alignment.hpp"

// What the kinds of plot share.

namespace orthoweave {

/// Gives the part of a sequence that is to be shown, which may be none, by the sequence's name.
using PlotWindow = std::function<Interval(std::string_view)>;

inline Interval whole_sequence(std::string_view /*name*/) { return {0, max_position}; }

struct PlotOptions {
    std::string title;
    std::string target_label;
    std::string query_label;
    int width = 900;
    PlotWindow target_window = whole_sequence;
    PlotWindow query_window = whole_sequence;
    std::string genes_path;
    std::string repeats_path;
    std::string ests_path;
    std::string query_ests_path;
    int rows = 4;
    bool keeps_order = false;  // of the query's records, under the ribbons
};

inline constexpr std::string_view nothing_to_draw = "there is no alignment to draw";
inline constexpr std::string_view unturned_strands =
    "the input lacks the query's lengths, so minus strands are drawn as sequences of their own; --query "
    "joins them";

/// How an axis names its genome: by its role, and its label if it has one.
std::string genome_role(std::string_view role, const std::string& label);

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

void draw_legend(Canvas& canvas, Pixel start, std::span<const LegendEntry> entries);

/// With "..." for what is past `length` bytes.
std::string shortened(const std::string& text, std::size_t length);

}  // namespace orthoweave
