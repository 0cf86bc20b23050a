#pragma once

#include "lib/core/multiple.hpp"
#include "lib/stack/windows.hpp"

namespace orthoweave {

/// Places within a window fit in 32 bits.
using Place = std::int32_t;
inline constexpr Place nowhere = -1;

/// What one species has in a window, as one string in the order of the reference.
struct Track {
    /// A part of the string that is one stretch of the genome.
    struct Run {
        Place begin;
        SourceSpan source;
    };

    std::string letters;
    std::vector<Place> guide;  // for each letter, the base of the window that its pairwise alignment gives it
    std::vector<Run> runs;
};

struct WindowTracks {
    std::vector<Track> tracks;   // by species
    Position covered_twice = 0;  // pairs that were left out, as their species had the reference base already
};

/// Alignments that continue each other make one run, with the unaligned bases between them if the genome is
/// at hand.
WindowTracks tracks_of(const StackWindow& window, const GenomeSet& genomes);

}  // namespace orthoweave
