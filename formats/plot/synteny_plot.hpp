#pragma once

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/net.hpp"

namespace orthoweave {

/// A bar for each target record, painted by where in the query its net leads.
void draw_synteny_plot(const GenomePair& genomes, const Net& net, const PlotOptions& options,
                       const Warn& warn, OutputFile& file);

}  // namespace orthoweave
