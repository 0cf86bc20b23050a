#pragma once

#include <vector>

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"
#include "lib/seed/pattern.hpp"

namespace orthoweave {

/// The unmasked words of one strand of a genome. Positions are those of `Genome::joined`.
struct WordSource {
    const Genome* genome = nullptr;
    Strand strand = Strand::forward;
    Position step = 1;  // above 1 only on the forward strand
    int halvings = 0;   // a sample has one word in 2 to this power, chosen by its record's name and its place
    std::span<const Interval> skipped;         // a set; words that overlap it are left out
    std::span<const Position> step_origins{};  // what each record starts at, for the step; empty for 0

    SequenceView view() const { return genome->joined(strand); }
    /// The record that holds some bases, and their place on its forward strand.
    Region locate(Interval span) const {
        const Interval forward = on_strand(span, strand, view().length());
        const RecordId record = genome->record_at(forward.begin);
        return {record, shifted(forward, -(*genome)[record].offset)};
    }
};

/// Bit i is set if the word that starts at `at + i` is free of masked bases.
std::uint64_t unmasked_starts(const SequenceView& view, Position at, int span);

/// Adds the number of words in each bucket to `counts`.
void count_words(const WordSource& source, const WordLayout& layout, int threads,
                 std::vector<std::uint64_t>& counts);

/// By bucket and key. A bucket with no member may be empty.
using WordSet = std::vector<std::vector<bool>>;

/// The bases that the words of a set cover, with gaps of up to `max_gap` closed within a record.
IntervalSet find_words(const WordSource& source, const WordLayout& layout, const WordSet& words,
                       Position max_gap, int threads);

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
