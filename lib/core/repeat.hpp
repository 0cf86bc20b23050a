#pragma once

#include <optional>
#include <string>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// An annotated copy of a repeat.
struct Repeat {
    RecordId record = 0;
    Interval span;
    Strand strand = Strand::forward;
    std::string name;
    std::string classification;        // class, or class/family; may be empty
    std::optional<double> divergence;  // percent substituted against the consensus
    std::string date_marks;  // from DateRepeats, one for each other species: 0 if it lacks the repeat

    std::string repeat_class() const { return classification.substr(0, classification.find('/')); }
    std::string family() const { return classification.substr(classification.find('/') + 1); }
};

}  // namespace orthoweave
