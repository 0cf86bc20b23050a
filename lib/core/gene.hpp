#pragma once

#include <string>

#include "lib/core/intervals.hpp"

namespace orthoweave {

/// One transcript of a gene.
struct Gene {
    std::string sequence;
    std::string name;
    Strand strand = Strand::forward;
    IntervalSet exons;  // at least one
    Interval coding;    // from the first coding base to the last; empty if there is none

    Interval span() const { return {exons.front().begin, exons.back().end}; }
};

}  // namespace orthoweave
