#pragma once

#include <string>
#include <vector>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// Decides which SAM line of each query is the primary one, which are supplementary and which secondary, and
/// what the lines of a split alignment say of each other.
class SamRoles {
public:
    /// A whole chromosome may have a million parts, so a line lists the primary one and only its nearest
    /// others.
    static constexpr std::size_t most_parts_listed = 20;

    struct Line {
        RecordId query = 0;
        Position query_begin = 0;  // on the forward strand
        Score score = 0;
        bool is_rival = false;  // another place for bases that a better line has
        std::string sa_entry;   // how the other parts of the query refer to it
    };

    explicit SamRoles(std::vector<Line> lines);

    /// 0 for the primary line, or the flag of a secondary or supplementary one.
    int flag(std::size_t line) const;
    /// The `SA` tag after a tab. Empty unless the line is one of several parts of its query.
    std::string sa_tag(std::size_t line) const;

private:
    struct Query {
        std::size_t primary = 0;  // a line
        std::size_t begin = 0;    // in `parts_`
        std::size_t end = 0;
    };

    std::vector<Line> lines_;
    std::vector<std::size_t> parts_;   // the lines that are not secondary, in order along each query
    std::vector<std::size_t> places_;  // of each such line in `parts_`
    std::vector<Query> queries_;
};

}  // namespace orthoweave
