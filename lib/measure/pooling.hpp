#pragma once

#include "lib/core/gene.hpp"

// Annotation reduced to what a page has room for.

namespace orthoweave {

/// One interval, or several neighbouring ones with the bases between them.
struct PooledSpan {
    Interval span;
    Position covered = 0;
};

/// The sets with neighbouring intervals pooled, as little as leaves no more than `limit` spans in all. The
/// limit must allow one for each set.
std::vector<std::vector<PooledSpan>> pooled(std::span<const IntervalSet> sets, std::size_t limit);

/// For each transcript, whether there is room for its exons within `limit` in all. First come those that are
/// the longest of their locus, and then the longer ones.
std::vector<bool> with_room_for_exons(std::span<const Gene> genes, std::size_t limit);

}  // namespace orthoweave
