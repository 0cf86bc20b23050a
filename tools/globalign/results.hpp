#pragma once

#include "lib/posterior/globalign.hpp"
#include "tools/common/tool.hpp"

#include <optional>
#include <string>

namespace orthoweave {

struct ResultFlags {
    std::optional<double> min_confidence;
    std::string posteriors_path;
    std::string conserved_path;
    std::string model_path;
};

/// The alignments, and the side files that were asked for.
class Results {
public:
    Results(Tool& tool, const ResultFlags& flags, GenomePair genomes);

    void write(Pairing pairing, const ConfidentAlignment& found, bool inner);

private:
    void write_posteriors(Pairing pairing, const ConfidentAlignment& found);
    void write_model(Pairing pairing, const ConfidentAlignment& found);

    GenomePair genomes_;
    AlignmentScorer scorer_;
    std::optional<double> min_confidence_;
    bool whole_rows_;  // the format spells all of both sequences for each alignment
    Warn warn_;
    Sink<Alignment> sink_;
    OutputFile* posteriors_ = nullptr;
    OutputFile* conserved_ = nullptr;
    OutputFile* model_ = nullptr;
};

}  // namespace orthoweave
