#pragma once

#include "tools/blastz/options.hpp"
#include "tools/common/runner.hpp"

namespace orthoweave {

/// One run of the stages, as lastz's options ask for it.
class Search {
public:
    Search(const BlastzOptions& options, const Parameters& parameters, const LoadedSequences& target,
           const LoadedSequences& query, Runner& runner);

    /// The whole sequences, with their bases unless only ranges were read.
    const GenomePair& whole_genomes() const { return whole_; }
    /// In the coordinates of the whole sequences, and in lastz's order.
    std::vector<Alignment> run();

private:
    std::vector<Segment> find_hsps();
    std::vector<Segment> read_hsps();
    std::vector<Alignment> trivial_alignments() const;
    std::vector<Alignment> align(std::vector<Segment> hsps);
    Point origin_of(Pairing pairing) const;
    Alignment on_whole_sequences(Alignment alignment) const;

    const BlastzOptions& options_;
    Parameters parameters_;
    const LoadedSequences& target_;
    const LoadedSequences& query_;
    Runner& runner_;
    Context context_;
    GenomePair genomes_;
    GenomePair whole_;
};

}  // namespace orthoweave
