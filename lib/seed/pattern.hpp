#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/sequence.hpp"

namespace orthoweave {

/// Which columns of a seed must agree.
class SeedPattern {
public:
    static constexpr int max_span = 64;
    static constexpr int min_weight = 2;
    static constexpr int max_weight = 32;

    /// From `12of19`, `14of22`, `matchN` for an exact word of N bases, or a string of 0 and 1.
    explicit SeedPattern(std::string_view text);
    SeedPattern() : SeedPattern("12of19") {}

    std::uint64_t care() const { return care_; }  // the first column in bit 0
    int span() const { return 64 - std::countl_zero(care_); }
    int weight() const { return std::popcount(care_); }
    std::string text() const;
    /// As 0s and 1s.
    std::string digits() const;

    bool operator==(const SeedPattern&) const = default;

private:
    std::uint64_t care_ = 0;
};

/// How the 64 columns around a word divide into its bucket, its key within the bucket, and its flank.
/// A transition changes keto bits only, so all variants of a word share a bucket.
struct WordLayout {
    static constexpr int flank_columns = 32;

    WordLayout(const SeedPattern& pattern, int transitions);

    std::size_t bucket_count() const { return std::size_t{1} << std::popcount(bucket_columns); }
    std::size_t key_count() const {
        return std::size_t{1} << (std::popcount(key_keto_columns) + std::popcount(key_pyrimidine_columns));
    }

    int span = 0;
    int lead = 0;  // columns of the window before the word
    std::uint64_t bucket_columns = 0;
    std::uint64_t key_keto_columns = 0;
    std::uint64_t key_pyrimidine_columns = 0;
    std::uint64_t flank = 0;
    bool covers_pattern = true;  // false if the pattern is too heavy for bucket and key to decide a hit
    std::vector<std::uint16_t> variants;  // what to XOR into a key to get each key that it hits
};

}  // namespace orthoweave
