#pragma once

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// Each gap-free block as a line at its percent identity, along one target record: that of the region, or
/// else the one with the most aligned bases.
void draw_identity_plot(const GenomePair& genomes, const Source<Alignment>& alignments,
                        const PlotOptions& options, const Warn& warn, Canvas& canvas);

/// The same record's tracks alone, with the alignments as its ESTs.
void draw_est_plot(const GenomePair& genomes, const Source<Alignment>& alignments, const PlotOptions& options,
                   const Warn& warn, Canvas& canvas);

}  // namespace orthoweave
