#pragma once

#include "lib/train/counts.hpp"

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace orthoweave {

/// A reversible continuous-time chain on the bases. A unit of time brings one substitution in 100 sites.
struct RateMatrix {
    std::array<double, 4> frequencies{};
    PairTable rates{};  // from the row's base to the column's; each row adds up to 0

    /// How often each pair is aligned after a time.
    PairTable pairs_after(double time) const;
};

struct MarkovFit {
    RateMatrix chain;
    std::vector<double> times;  // of each alignment
};

/// One rate matrix, and a time for each table of counts, by maximum likelihood. No table may be empty.
MarkovFit fit_markov(std::span<const PairTable> alignments, bool strand_symmetric);

/// The time of the chain that gives just these frequencies; none if no chain does.
std::optional<double> overall_time(const PairTable& counts);

}  // namespace orthoweave
