#pragma once

#include "formats/page/results_folder.hpp"

namespace orthoweave {

struct PageOptions {
    std::string title;
    std::string signature;  // the program and its version
};

/// Writes the report on a set of alignments as one HTML file that needs no other. `folder` is null for
/// alignments that come alone.
void write_page(RecordReader& alignments, const ResultsFolder* folder, const PageOptions& options,
                const Warn& warn, OutputFile& file);

}  // namespace orthoweave
