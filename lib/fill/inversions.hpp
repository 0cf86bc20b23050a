#pragma once

#include "lib/fill/gap_filler.hpp"

// A gapped alignment runs straight through an inversion of some hundred bases, since it loses less there than
// it gains beyond. The place shows as a dip in its running score, and the other strand aligns well in it.

namespace orthoweave {

/// The areas, in order, where the running score of a part of a chain falls and does not recover. They include
/// its short gaps in both sequences.
std::vector<Rectangle> find_dips(const Alignment& chain, Interval part, double identity,
                                 const FillMethod& method);

struct Inversion {
    Alignment chain;  // on the other strand, with no score
    Patch patch;      // which takes the inverted bases out of the chain round it
};

/// The inversion in a dip, if the other strand aligns significantly better there than the chain does.
std::optional<Inversion> find_inversion(const Alignment& chain, const Rectangle& dip, double identity,
                                        const FillMethod& method);

/// Leaves out the inversions that are mostly in one of the chains already.
std::vector<Alignment> without_known(std::vector<Alignment> inversions, std::span<const Alignment> chains);

}  // namespace orthoweave
