#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// The simple and tandem repeats of periods up to 64 among the unmasked bases, as positions of
/// `Genome::joined`. The first copy of a repeat's unit is not part of it. tandem_kernels.hpp describes the
/// model.
IntervalSet find_tandem_repeats(const Genome& genome, int threads);

/// A quick test of a given mask: of the places where a unit of up to 6 bases is repeated exactly for over 32
/// bases, how many are masked and how many are not. One place in 64 is looked at.
struct Microsatellites {
    Position masked = 0;
    Position unmasked = 0;
};

Microsatellites count_microsatellites(const Genome& genome);

}  // namespace orthoweave
