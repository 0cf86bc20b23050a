#pragma once

#include "lib/core/alignment.hpp"
#include "lib/significance/gumbel.hpp"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

// Figure 1 of Chiaromonte et al. (2002): from trusted columns to log-odds.

namespace orthoweave {

/// By target base and query base.
using PairTable = std::array<std::array<double, 4>, 4>;
/// By `context_index`.
using ContextTable = std::array<double, context_size>;

struct Symmetries {
    bool strand = true;
    bool species = true;
};

/// A gap-free alignment to learn from.
struct Observation {
    static constexpr std::uint8_t left_out = 16;

    Pairing pairing;
    Block block;
    std::vector<std::uint8_t> columns;  // 4 times the target's code plus the query's

    /// Only pairs of upper-case plain bases count, and none whose target base is excluded.
    Observation(Pairing pairing, Block block, const SpanLetters& letters, std::span<const Interval> excluded);

    PairTable counts() const;
    void add_to(ContextTable& table) const;
};

void add(PairTable& sum, const PairTable& part);
double total(const PairTable& table);
double matches(const PairTable& table);

BaseShares row_sums(const PairTable& table);
BaseShares column_sums(const PairTable& table);

/// The shares of the pairs that distant genomes of these compositions usually have.
PairTable expected_pairs(const BaseShares& target, const BaseShares& query);
/// What was expected before training counts as so many aligned pairs, so it decides where there are few.
inline constexpr double prior_pairs = 500;
PairTable with_prior(PairTable counts, const PairTable& prior);

/// The mean of a table and its images.
PairTable symmetric(PairTable table, Symmetries symmetries);
ContextTable symmetric(ContextTable table, Symmetries symmetries);

/// Natural logarithms of each frequency over the product of its row's and its column's.
PairTable log_odds(const PairTable& counts);
/// Rare cells are drawn towards what the two columns would give if they were independent.
ContextTable log_odds(ContextTable counts, const PairTable& single);

/// The factor that makes the largest entry 100.
double scale_to_hundred(const PairTable& odds);
Matrix rounded(const PairTable& odds, double scale);

}  // namespace orthoweave
