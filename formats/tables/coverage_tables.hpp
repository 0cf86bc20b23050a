#pragma once

#include <array>

#include "formats/io/input_file.hpp"
#include "formats/report.hpp"
#include "lib/measure/coverage.hpp"

// The three tables of the BLASTZ paper.

namespace orthoweave {

/// The scores by which that paper lists coverage.
inline constexpr std::array<Score, 8> usual_thresholds{3000, 4000, 5000, 6000, 7000, 8000, 9000, 10000};

/// `target_length` is 0 if it is unknown.
Table threshold_table(Coverage& coverage, std::span<const Score> thresholds, Position target_length);

/// Warns of genes on sequences that the target lacks.
Table feature_table(Coverage& coverage, const Genome& target, std::vector<Gene> genes, const Warn& warn);

/// The two sets are matched by the names of their target records.
Table overlap_table(Coverage& first, const Genome& first_target, Coverage& second,
                    const Genome& second_target);

}  // namespace orthoweave
