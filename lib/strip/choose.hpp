#pragma once

#include <vector>

#include "lib/core/repeat.hpp"

namespace orthoweave {

/// Which annotated repeats count as lineage-specific. All that is given must hold.
struct RepeatChoice {
    // Shell patterns. One match in any of the three lists is enough.
    std::vector<std::string> names;
    std::vector<std::string> classes;
    std::vector<std::string> families;

    std::optional<double> max_divergence;
    std::optional<std::size_t> date_column;  // from 0

    bool has_patterns() const { return !names.empty() || !classes.empty() || !families.empty(); }
    bool empty() const { return !has_patterns() && !max_divergence && !date_column; }

    /// Simple and low-complexity repeats are chosen only by a pattern that has no wildcard.
    bool chooses(const Repeat& repeat) const;
};

}  // namespace orthoweave
