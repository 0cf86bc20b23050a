#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lib/seed/bucket.hpp"
#include "lib/seed/hit_filter.hpp"

// The inner loops of seeding, compiled for each instruction set and chosen at run time.
namespace orthoweave {

inline constexpr unsigned listed_offset_bits = 20;

/// Writes `bucket << listed_offset_bits | offset` for each word whose offset from `begin` is set in
/// `starts`, and returns their number.
std::size_t list_words(const SequenceView& view, Position begin, std::span<const std::uint64_t> starts,
                       const WordLayout& layout, std::uint32_t* out);

void read_words(const SequenceView& view, std::span<const Position> positions, const WordLayout& layout,
                std::uint16_t* keys, std::uint64_t* flanks);

/// A pair of words, in the coordinates of `Genome::joined`.
struct Candidate {
    Point start;
    Strand strand;
};

/// Kept between buckets so that they need not be allocated again.
struct JoinBuffers {
    std::vector<std::uint64_t> partner_flanks;
    std::vector<Candidate> candidates;
};

/// Passes on, in bounded batches, the pairs of words whose keys match and whose flanks are within the limit.
void join_buckets(const Bucket& target, const Bucket& query, const WordLayout& layout, int max_flank_penalty,
                  JoinBuffers& buffers, const std::function<void(std::span<Candidate>)>& pass_on);

/// Moves the candidates that the filter keeps to the front, and returns them.
std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter);

}  // namespace orthoweave
