#pragma once

#include "lib/splice/options.hpp"

#include <vector>

namespace orthoweave {

/// Every few words of a genome, for transcripts to look up one at a time. The bucket join of `seed` needs
/// both sides at once, and flanks that a short exon lacks.
class GenomeWords {
public:
    /// The genome must be unmasked, and outlive this.
    GenomeWords(const Genome& genome, const SpliceOptions& options, int threads);

    /// The HSPs of one strand of a transcript that have a word that starts in `starts`, in no order. Their
    /// pairing has no query. Unless `takes_repeats`, words that are frequent in the genome are skipped.
    void add_hsps(const SequenceView& transcript, std::span<const Interval> starts, bool takes_repeats,
                  std::vector<Segment>& hsps) const;

    /// So many starts in a row are sure to meet a word of the genome.
    Position step() const { return step_; }
    Position word_span() const { return span_; }

private:
    std::uint32_t bucket_of(std::uint64_t pyrimidine, std::uint64_t keto) const {
        return ((pyrimidine & care_) | (keto & care_) << 32) * 0x9e3779b97f4a7c15 >> hash_shift_;
    }
    template <class Visit>
    void for_each_word(const SequenceView& sequence, std::span<const Interval> starts, Position step,
                       Visit visit) const;

    const Genome& genome_;
    SpliceOptions options_;
    std::uint64_t care_;
    int span_;
    Position step_;
    int hash_shift_;
    std::uint32_t frequent_;
    std::vector<std::uint32_t> bucket_starts_;
    std::vector<std::uint32_t> places_;  // in `joined()`, in steps
};

}  // namespace orthoweave
