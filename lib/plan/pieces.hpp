#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

struct PieceSize {
    Position length;
    Position overlap;
};

/// The BLASTZ paper's.
inline constexpr PieceSize target_pieces{1'010'000, 10'000};
inline constexpr PieceSize query_pieces{30'000'000, 0};

/// Cuts the long records, and packs the short ones together. No piece has more bases than the size.
std::vector<std::vector<Region>> cut_into_pieces(const Genome& genome, PieceSize size);

/// Runs of whole records, by their numbers. Only a run of one record has more than so many bases.
std::vector<Interval> pack_records(const Genome& genome, Position bases);

}  // namespace orthoweave
