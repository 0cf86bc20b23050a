#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lib/seed/bucket.hpp"
#include "lib/seed/hit_filter.hpp"

// The inner loops of the join, compiled for each instruction set and chosen at run time.
namespace orthoweave {

using PassOn = std::function<void(std::span<Candidate>)>;

/// Which of 64 neighbouring keys of the target hit a key of the query under one variant.
struct SharedKeys {
    std::uint64_t bits;
    std::uint16_t first_key;
    std::uint16_t variant;
};

/// Which of some neighbouring partners of a word pass. Bits past the last partner may be set.
struct GoodPartners {
    std::uint64_t bits;
    std::uint32_t first_partner;
    std::uint32_t word;
};

/// Kept between buckets so that they need not be allocated again.
struct JoinBuffers {
    static constexpr std::size_t padding = 64;  // the bytes of the widest vector, and as many flanks

    std::uint8_t* room_for_slices(std::size_t bytes) {
        sliced.resize(std::max(sliced.size(), bytes + padding));
        return sliced.data() + -reinterpret_cast<std::uintptr_t>(sliced.data()) % padding;
    }

    std::vector<std::uint64_t> partner_flanks;
    std::vector<std::uint8_t> sliced;
    std::vector<GoodPartners> good_partners;
    std::vector<std::uint64_t> key_sets;
    std::vector<SharedKeys> shared_keys;
    std::vector<std::array<Bucket::Group, 2>> crowded_keys;
    std::vector<Candidate> candidates;
};

/// Passes on, in bounded batches, the pairs of words whose keys match and whose flanks are within the limit.
void join_buckets(const Bucket& target, const Bucket& query, const WordLayout& layout, int max_flank_penalty,
                  JoinBuffers& buffers, const PassOn& pass_on);

/// Moves the candidates that the filter keeps to the front, and returns them.
std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter);

}  // namespace orthoweave
