#pragma once

#include "formats/report.hpp"
#include "lib/measure/coverage.hpp"
#include "lib/measure/tally.hpp"

namespace orthoweave {

/// The length of a whole genome, from its records if they are all known, or else from its digest in the
/// header of the alignments. It is 0 if neither gives it.
Position stated_length(const Genome& genome, std::string_view digest);

/// `target_length` is 0 if it is unknown.
Table summary_table(const Tally& tally, const Genome& query, Position target_length, CoveredBases covered);

/// The alignments by identity and by length, and each target record's main partner.
std::vector<Table> class_tables(const Tally& tally, const GenomePair& genomes);

}  // namespace orthoweave
