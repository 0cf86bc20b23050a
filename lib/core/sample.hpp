#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// Stretches of equal length at equal distances, with about so many bases in all; or the whole genome.
std::vector<Region> even_sample(const Genome& genome, Position bases, Position stretch_length);

/// Each region as a record named `name:start-end`, counted from 0.
Genome excerpts(const Genome& genome, std::span<const Region> regions);

}  // namespace orthoweave
