#pragma once

#include "lib/core/stage.hpp"
#include "lib/stack/genome_set.hpp"

namespace orthoweave {

/// A stretch of the reference that is aligned on its own.
struct StackWindow {
    RecordId record = 0;
    Interval span;
    std::vector<std::shared_ptr<const Alignment>> alignments;  // those that reach into it
};

/// Cuts the reference into windows of about 40 kb, where the most genomes are in the middle of a gap-free
/// block. It holds only the alignments that reach the window at hand.
class WindowCutter {
public:
    /// The alignments come in `target_order`. If the reference has its bases, the windows cover each record
    /// that has an alignment; otherwise just what is aligned.
    WindowCutter(const GenomeSet& genomes, Source<Alignment> alignments)
        : genomes_(genomes), source_(std::move(alignments)) {}

    std::optional<StackWindow> next();

private:
    /// Null at the end.
    Alignment* peek();
    Position best_cut(Interval choices) const;

    const GenomeSet& genomes_;
    Source<Alignment> source_;
    std::vector<Alignment> batch_;
    std::size_t taken_ = 0;
    bool ended_ = false;

    std::vector<std::shared_ptr<const Alignment>> held_;
    RecordId record_ = 0;
    Interval left_;  // of the record
};

}  // namespace orthoweave
