#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/gap_costs.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

struct ChainOptions {
    GapCosts gap_costs = GapCosts::standard(StandardGapCosts::loose);
    Score min_score = 1000;
    bool drops_repeats = false;  // chains that owe their score to masked or simple sequence
};

/// By dot plot, in any order within one.
bool pairing_order(const Alignment& a, const Alignment& b);
/// By falling score. Ties go by the names, so the order of the sequences does not matter.
std::function<bool(const Alignment&, const Alignment&)> score_order(const GenomePair& genomes);

/// Breaks alignments into their gap-free blocks, and chains those as UCSC's axtChain does. They must come in
/// `pairing_order`. Gives the number of chains that were dropped as repeats.
std::uint64_t make_chains(const GenomePair& genomes, const Matrix& matrix, const ChainOptions& options,
                          int threads, const Source<Alignment>& alignments, const Sink<Alignment>& sink);

}  // namespace orthoweave
