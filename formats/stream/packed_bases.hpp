#pragma once

#include "formats/stream/frames.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// Writes the frames that hold a record's bases.
void write_packed_bases(const Genome& genome, RecordId id, FrameWriter& frames);

/// Reads `length` bases into the genome's last record, from the frames after the current one.
void read_packed_bases(FrameReader& frames, Position length, Genome& genome);

}  // namespace orthoweave
