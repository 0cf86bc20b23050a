#pragma once

#include "formats/page/html.hpp"
#include "formats/page/results_folder.hpp"

namespace orthoweave {

/// What is known of the search that found the alignments.
struct SearchThreshold {
    Score score = 0;
    /// How many alignments chance would give with that score. None if the scores are so lenient that it
    /// aligns everything.
    std::optional<double> evalue;
};

/// What the E-values of a set of alignments say of chance.
struct ChanceFigures {
    /// An inner alignment is left out. It was looked for only between two others, and its E-value, which is
    /// that of a search of both whole genomes, would make it seem far likelier by chance than it is.
    void add(const Alignment& alignment);

    Position alignments = 0;
    Position doubtful = 0;  // with an E-value of at least `doubtful_evalue`
    Position inner = 0;
    double highest_evalue = 0;
    std::optional<SearchThreshold> threshold;

    static constexpr double doubtful_evalue = 0.01;
};

/// The expected number of chance alignments, and the controls of the folder, which may be null. With none of
/// these it is left out.
void write_chance_section(Html& html, const ChanceFigures& figures, const ResultsFolder* folder);

}  // namespace orthoweave
