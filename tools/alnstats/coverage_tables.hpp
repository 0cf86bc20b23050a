#pragma once

#include "formats/io/input_file.hpp"
#include "formats/report.hpp"
#include "lib/evaluate/coverage.hpp"

// The three tables of the BLASTZ paper.

namespace orthoweave {

struct CoveredBases {
    Position at_all = 0;
    Position more_than_once = 0;

    static CoveredBases of(Coverage& coverage, Score min_score);
};

/// `target_length` is 0 if it is unknown.
Table threshold_table(Coverage& coverage, std::span<const Score> thresholds, Position target_length);

/// Where the target is only the names that had alignments, genes on any other sequence count as not covered.
Table feature_table(Coverage& coverage, const Genome& target, bool target_is_whole, std::vector<Gene> genes,
                    const Warn& warn);

/// The two sets are matched by the names of their target records.
Table overlap_table(Coverage& first, const Genome& first_target, Coverage& second,
                    const Genome& second_target);

}  // namespace orthoweave
