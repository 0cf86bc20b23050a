#pragma once

#include "lib/genes/exon_aligner.hpp"

namespace orthoweave {

/// For each number of codons that are aligned, from none to all, the query positions that may come next. None
/// is empty.
using CodonBand = std::vector<Interval>;

/// The best alignment of an exon within a band, by dynamic programming over codons and query bases.
std::optional<ExonAlignment> align_in_band(const CodingExon& exon, const GeneStrand& query,
                                           const CodonBand& band, bool allow_introns,
                                           const GeneticCode& code);

inline constexpr Position shortest_new_intron = 30;

}  // namespace orthoweave
