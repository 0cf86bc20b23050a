#pragma once

#include "lib/stack/progressive.hpp"

namespace orthoweave {

/// Cuts a window's alignment into blocks. Each starts with the reference, and has at most one row of a
/// species. A block ends where a species jumps to another place, and where one comes or goes for long. Long
/// insertions that no other species shares are left out between two blocks.
std::vector<MultipleBlock> blocks_of(std::span<const Track> tracks, const TrackColumns& columns);

}  // namespace orthoweave
