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

using PassOn = std::function<void(std::span<Candidate>)>;

/// Kept between buckets so that they need not be allocated again.
struct JoinBuffers {
    static constexpr std::size_t padding = 64;  // the bytes of the widest vector, and as many flanks

    std::uint8_t* room_for_slices(std::size_t bytes) {
        sliced.resize(std::max(sliced.size(), bytes + padding));
        return sliced.data() + -reinterpret_cast<std::uintptr_t>(sliced.data()) % padding;
    }

    std::vector<std::uint64_t> partner_flanks;
    std::vector<std::uint8_t> sliced;
    std::vector<std::uint64_t> key_sets;
    std::vector<std::uint16_t> shared_keys;
    std::vector<Candidate> candidates;
};

/// Passes on, in bounded batches, the pairs of words whose keys match and whose flanks are within the limit.
void join_buckets(const Bucket& target, const Bucket& query, const WordLayout& layout, int max_flank_penalty,
                  JoinBuffers& buffers, const PassOn& pass_on);

/// Moves the candidates that the filter keeps to the front, and returns them.
std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter);

}  // namespace orthoweave
