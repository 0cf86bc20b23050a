#pragma once

#include "lib/core/alignment.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The measures of Pollard et al. (2004). A site is one base of either sequence.

namespace orthoweave {

/// What an aligner did with a site.
enum class Verdict : std::uint8_t { not_aligned, gapped, wrong, correct };

struct Ratio {
    Position part = 0;
    Position whole = 0;
};

struct SiteCounts {
    /// By whether the site has a homolog, whether it is constrained, and its verdict.
    std::array<std::array<std::array<Position, 4>, 2>, 2> sites{};
    Position indels = 0;
    Position true_indels = 0;

    /// The paper's fourteen, by its names.
    std::vector<std::pair<std::string, Position>> named() const;
    /// The paper's six, and precision.
    std::vector<std::pair<std::string_view, Ratio>> measures() const;
};

/// One record of the target or of the query, with the alignments on it.
struct JudgedRecord {
    RecordId Pairing::*side;
    Position length;
    std::span<const Interval> constrained;
    std::vector<const Alignment*> truth;
    std::vector<const Alignment*> found;
    bool global;  // what lies beyond the ends of the found alignments is gapped
};

/// A site takes its partner from the best-scoring alignment that pairs it, and the earliest among equals.
void count_sites(JudgedRecord record, SiteCounts& counts);

/// The gaps between its blocks. One in both sequences counts twice.
Position count_indels(const Alignment& alignment);

struct Estimate {
    double mean = 0;
    std::optional<double> standard_error;  // from two values on
};

/// Of at least one value.
Estimate estimate_mean(std::span<const double> values);

}  // namespace orthoweave
