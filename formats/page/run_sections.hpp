#pragma once

#include "formats/page/html.hpp"
#include "formats/page/results_folder.hpp"

// The sections of the report that tell how the alignments were made. One with nothing to tell is left out.

namespace orthoweave {

/// What was masked, and where work was dropped. The folder may be null.
void write_repeats_section(Html& html, const GenomePair& genomes, const ResultsFolder* folder);

/// The commands and parameters of the header, and the notes, times and settings of the folder, which may be
/// null.
void write_making_section(Html& html, const Header& header, const ResultsFolder* folder);

}  // namespace orthoweave
