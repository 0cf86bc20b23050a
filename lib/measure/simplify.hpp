#pragma once

#include "lib/core/alignment.hpp"

// An alignment with no more detail than a picture of it can show.

namespace orthoweave {

/// A straight line of a dot plot. Query positions count along the aligned strand.
struct Stroke {
    Point from;
    Point to;
};

/// The blocks within a window as lines. A line goes on over any gap that is no longer than `tolerance`, and
/// that leaves it no further than that from its first diagonal.
std::vector<Stroke> strokes_of(std::span<const Block> blocks, const Rectangle& window, Position tolerance);

/// A level line of a percent-identity plot: one gap-free block, or several short ones pooled.
struct Dash {
    Interval span;  // in the target
    Position pairs = 0;
    Position matches = 0;
    Strand strand = Strand::forward;
};

/// Blocks are pooled for as long as they span no more than `resolution` bases of the target.
std::vector<Dash> dashes_of(std::span<const Block> blocks, Strand strand, const SpanLetters& letters,
                            Position resolution);

}  // namespace orthoweave
