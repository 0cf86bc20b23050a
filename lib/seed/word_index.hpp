#pragma once

#include <vector>

#include "lib/core/genome.hpp"
#include "lib/seed/pattern.hpp"

namespace orthoweave {

/// The unmasked words of one strand of a genome. Positions are those of `Genome::joined`.
struct WordSource {
    const Genome* genome = nullptr;
    Strand strand = Strand::forward;
    Position step = 1;  // above 1 only on the forward strand

    SequenceView view() const { return genome->joined(strand); }
};

/// Bit i is set if the word that starts at `at + i` is free of masked bases.
std::uint64_t unmasked_starts(const SequenceView& view, Position at, int span);

/// Adds the number of words in each bucket to `counts`.
void count_words(const WordSource& source, const WordLayout& layout, int threads,
                 std::vector<std::uint64_t>& counts);

/// Where the words of some buckets start. It holds four bytes a word: keys and flanks are read from the
/// sequence when a bucket is joined. Each stretch of the genome is partitioned on its own, within the cache.
class WordIndex {
public:
    static constexpr std::size_t bytes_per_word = sizeof(std::uint32_t);

    WordIndex(const WordSource& source, const WordLayout& layout, Interval buckets, int threads);

    const WordSource& source() const { return source_; }
    std::size_t count(std::size_t bucket) const;
    /// Writes `count(bucket)` positions, in rising order.
    void copy_positions(std::size_t bucket, Position* out) const;

private:
    struct Stretch {
        std::vector<std::uint32_t> bucket_starts;
        std::vector<std::uint32_t> offsets;
    };

    WordSource source_;
    std::size_t first_bucket_;
    std::vector<Stretch> stretches_;
};

}  // namespace orthoweave
