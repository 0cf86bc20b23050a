#pragma once

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/net.hpp"

namespace orthoweave {

inline constexpr std::size_t max_synteny_bars = 60;

/// A bar for each target record, painted by where in the query its net leads.
void draw_synteny_plot(const GenomePair& genomes, const Net& net, const PlotOptions& options,
                       const Warn& warn, Canvas& canvas);

}  // namespace orthoweave
