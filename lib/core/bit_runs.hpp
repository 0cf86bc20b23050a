#pragma once

#include "lib/core/bits.hpp"
#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// Visits each run of set bits as an interval, with bit 0 at the position `first`.
template <class Visitor>
void for_each_run(std::uint64_t bits, Position first, Visitor visit) {
    while (bits != 0) {
        const int begin = std::countr_zero(bits);
        const int end = begin + std::countr_one(bits >> begin);
        visit(Interval{first + begin, first + end});
        bits &= ~low_bits(end);
    }
}

}  // namespace orthoweave
