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

/// A band between two rows of bars, by where it begins and ends along each. It is inverted if `query_end` is
/// the lesser of its two.
struct Ribbon {
    double target_begin = 0;
    double target_end = 0;
    double query_begin = 0;
    double query_end = 0;
    Position pairs = 0;

    bool is_inverted() const { return query_end < query_begin; }
};

/// Joins the ribbons of one direction that continue each other, over gaps of up to `bridged` along each row.
std::vector<Ribbon> joined_ribbons(std::vector<Ribbon> parts, double bridged);

}  // namespace orthoweave
