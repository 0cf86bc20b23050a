#pragma once

#include "lib/measure/sketch.hpp"

// How the alignments of a sketch lie to each other, and how to lay out the query so that they form a
// diagonal.

namespace orthoweave {

/// Sets `is_best`. The outlines are in the order of the target.
void mark_best(std::span<Outline> outlines);

/// Sets `follows`, to at most `max_places_back`. The outlines are in the order of the target.
void link_neighbours(std::span<Outline> outlines);
inline constexpr int max_places_back = 60;

/// The records of a genome along an axis.
struct Arrangement {
    std::vector<RecordId> order;
    std::vector<bool> turned;  // by record

    static Arrangement as_given(const Genome& genome);
    /// Each query record goes to the middle of its alignments on the target record that has most of them, and
    /// is turned round if most of those are on its minus strand. Records with no alignment come last.
    static Arrangement following_target(const Sketch& sketch);
};

/// Collinear pieces as one band between the genomes. The query's span counts along the aligned strand.
struct Ribbon {
    Pairing pairing;
    Rectangle area;
    Position pairs = 0;
};

/// A ribbon goes on over any gap of up to `bridged` bases in each genome.
std::vector<Ribbon> ribbons_of(std::span<const Outline> outlines, Point bridged);

}  // namespace orthoweave
