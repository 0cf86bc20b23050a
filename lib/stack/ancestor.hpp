#pragma once

#include <array>

#include "lib/stack/tracks.hpp"

namespace orthoweave {

/// Whether a clade's ancestor had a base in a column, by parsimony.
enum class Presence : std::uint8_t { absent, either, present };

/// The columns of a clade's alignment, as its ancestor had them.
struct Ancestor {
    struct Column {
        std::array<float, 4> odds;  // of the leaves' letters given each base here, the highest being 1
        Place guide;  // the base of the window that the column is thought to align to; these rise
        Presence presence;
    };

    std::vector<Column> columns;
    bool has_reference = false;

    static Ancestor of_leaf(const Track& track, bool is_reference);
};

struct MergedAncestor {
    Ancestor ancestor;
    std::array<std::vector<Place>, 2> column_of;  // for each column of either child
};

/// The parent of two clades, at the given branch lengths. `pairs` says which of their columns are one.
MergedAncestor merge_ancestors(const std::array<const Ancestor*, 2>& children,
                               const std::array<double, 2>& lengths, std::span<const Block> pairs);

}  // namespace orthoweave
