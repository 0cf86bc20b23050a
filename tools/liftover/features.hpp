#pragma once

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

struct LiftCounts {
    std::uint64_t features = 0;
    std::uint64_t unmapped = 0;
    std::uint64_t on_unknown_sequences = 0;
};

struct FeatureLift {
    const Liftover& liftover;
    GenomePair genomes;
    double min_blocks;  // the share of a BED12 row's blocks that must have an aligned base
    OutputFile& mapped;
    OutputFile* unmapped;  // may be null
};

/// Lifts BED or GFF row by row. Comments stay, unless they describe the old sequences.
LiftCounts lift_features(LineReader& lines, const FeatureLift& lift);

}  // namespace orthoweave
