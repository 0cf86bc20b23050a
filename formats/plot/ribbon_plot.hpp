#pragma once

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// The target's records as bars above the query's, with a ribbon between each pair of stretches that align.
void draw_ribbon_plot(const GenomePair& genomes, const Source<Alignment>& alignments,
                      const PlotOptions& options, const Warn& warn, Canvas& canvas);

}  // namespace orthoweave
