#pragma once

#include <string>
#include <vector>

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

#include <cstdint>

namespace orthoweave {

/// What was done to one record, in its original coordinates.
struct StripRecord {
    std::string name;
    Position length = 0;
    std::uint32_t checksum = 0;  // of the original, whatever its case
    IntervalSet cuts;
    IntervalSet masked;  // bases that stayed, and were put into lower case

    bool operator==(const StripRecord&) const = default;
};

/// All that is needed to make the original genome from the stripped one.
struct RepeatMap {
    std::vector<StripRecord> records;
    Genome removed;  // for each record, the letters of its cuts end to end
};

}  // namespace orthoweave
