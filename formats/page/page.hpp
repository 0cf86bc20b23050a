#pragma once

#include <functional>

#include "formats/page/chance_section.hpp"
#include "formats/page/results_folder.hpp"
#include "formats/plot/plot.hpp"

namespace orthoweave {

/// What goes into a report besides the alignments. Any of it may be missing.
struct PageRequest {
    std::string title;
    std::string signature;  // the program and its version
    std::string target_label;
    std::string query_label;
    const ResultsFolder* folder = nullptr;

    /// Only the alignments that reach into it go into the figure. The tables count all.
    PlotWindow figure_window;

    std::string genes_path;
    std::string repeats_path;
    std::string rearrangements_path;
    std::string gene_status_path;
    /// Of the target. They stand for its repeats if there is no file of those.
    std::vector<Region> lower_case;

    /// Gives an alignment its E-value, if that can be known.
    std::function<void(Alignment&)> add_evalue = [](Alignment&) {};
    std::optional<SearchThreshold> threshold;
};

/// Writes the report on a set of alignments, as one HTML file that needs no other.
void write_page(RecordReader& alignments, const PageRequest& request, const Warn& warn, OutputFile& file);

}  // namespace orthoweave
