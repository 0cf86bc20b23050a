#pragma once

#include <map>

#include "lib/stack/genome_set.hpp"

namespace orthoweave {

/// Substitutions a site between every two species, by their numbers.
using Distances = std::vector<std::vector<double>>;

/// Estimates the distances from a few thousand tiles of the reference, however long it is. Which tiles they
/// are depends on the reference's names and positions, and not on the order of the alignments.
class DistanceSample {
public:
    explicit DistanceSample(const GenomeSet& genomes) : genomes_(genomes) {}

    void add(const Alignment& alignment);

    /// A distant genome aligns only where DNA changes slowly, and so would look closer than it is. So each
    /// tile gets a rate, from all the pairs that align there, and a pair's distance is divided by the mean
    /// rate of its tiles.
    Distances distances() const;

private:
    /// The bases of each species that align to 64 of the reference. Those that it lacks are masked.
    using Tile = std::vector<Planes>;

    const GenomeSet& genomes_;
    std::map<std::uint64_t, Tile> tiles_;  // those of the lowest hashes
};

}  // namespace orthoweave
