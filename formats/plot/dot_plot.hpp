#pragma once

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// The target runs to the right and the query upwards, each with the records that have alignments end to end.
void draw_dot_plot(const GenomePair& genomes, const Source<Alignment>& alignments, const PlotOptions& options,
                   const Warn& warn, Canvas& canvas);

}  // namespace orthoweave
