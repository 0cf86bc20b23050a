#pragma once

#include <string>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// An annotated copy of a repeat.
struct Repeat {
    RecordId record = 0;
    Interval span;
    Strand strand = Strand::forward;
    std::string name;
    std::string classification;  // class, or class/family
    double divergence = 0;       // percent substituted against the consensus
};

}  // namespace orthoweave
