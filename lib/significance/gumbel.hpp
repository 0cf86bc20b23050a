#pragma once

#include <array>
#include <optional>

#include "lib/core/scoring.hpp"

// How often unrelated sequences align, by the theory of Karlin and Altschul.

namespace orthoweave {

/// The shares of A, C, G and T.
using BaseShares = std::array<double, 4>;

/// The shares in DNA whose two strands are alike.
constexpr BaseShares shares_at_gc(double gc) { return {(1 - gc) / 2, gc / 2, gc / 2, (1 - gc) / 2}; }

/// Between random sequences, K e^(-lambda S) alignments that score S or more start at each pair of positions.
struct Gumbel {
    double lambda = 0;
    double k = 0;
    double bases_per_score = 0;  // the length of such an alignment, over its score

    /// The natural logarithm of that rate.
    double log_rate(double score) const;
    /// The score at which the rate has this logarithm.
    double score_at(double log_rate) const;
};

/// The exact lambda of alignments without gaps. There is none if random pairs of bases gain on average.
std::optional<double> gap_free_lambda(const Matrix& matrix, const BaseShares& target,
                                      const BaseShares& query);

/// Estimates the parameters of gapped alignments by a seeded simulation, in a few hundredths of a second.
/// There are none if mismatches or gaps are so cheap that unrelated sequences align from end to end.
std::optional<Gumbel> gapped_gumbel(const Scoring& scoring, const BaseShares& target,
                                    const BaseShares& query);

/// The same for alignments without gaps.
std::optional<Gumbel> gap_free_gumbel(const Matrix& matrix, const BaseShares& target,
                                      const BaseShares& query);

}  // namespace orthoweave
