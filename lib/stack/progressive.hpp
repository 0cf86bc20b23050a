#pragma once

#include "lib/core/tree.hpp"
#include "lib/stack/tracks.hpp"

namespace orthoweave {

struct StackOptions {
    bool refines = true;          // false to keep every pair of the inputs, and align nothing else
    double min_confidence = 0.3;  // two columns are joined only if they are at least this likely to be one
};

/// A multiple alignment of a window's tracks.
struct TrackColumns {
    Place count = 0;
    std::vector<std::vector<Place>> of_letters;  // by species: the column of each letter, rising
};

/// Aligns the tracks up a guide tree. Each node stands for its clade by the likeliest sequence of their
/// ancestor, and the sequences of two sisters are aligned by the posteriors of a pair-HMM, near the path that
/// the pairwise alignments suggest. An ancestor is closer to the other clade than its leaves are, and has a
/// guide wherever any leaf has one, which is how a close genome helps to place a distant one.
TrackColumns align_tracks(std::span<const Track> tracks, std::span<const std::string> species,
                          const Tree& tree, const StackOptions& options);

}  // namespace orthoweave
