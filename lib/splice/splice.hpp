#pragma once

#include "lib/splice/genome_words.hpp"

#include <functional>
#include <memory>
#include <span>

namespace orthoweave {

/// A transcript without its poly-T head and its poly-A tail.
Interval without_tails(std::string_view letters);

/// Aligns transcripts to a genome across its introns: sim4, with a dynamic programme at the junctions.
class SplicedAligner {
public:
    /// Says from a transcript's HSPs whether to align it.
    using Screen = std::function<bool(const GenomePair&, std::span<const Segment> hsps)>;

    /// The genome and the transcripts must be unmasked.
    SplicedAligner(std::shared_ptr<const Genome> genome, const SpliceOptions& options, int threads)
        : genome_(std::move(genome)), options_(options), words_(*genome_, options, threads) {}

    /// Calls `take` for each transcript in order, with its alignments, best first. There may be none.
    void align(const std::shared_ptr<const Genome>& transcripts, const Context& context,
               const std::function<void(RecordId, std::span<const Alignment>)>& take,
               const Screen& screen = {}) const;

private:
    class Worker;

    std::shared_ptr<const Genome> genome_;
    SpliceOptions options_;
    GenomeWords words_;
};

}  // namespace orthoweave
