#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/gap_costs.hpp"

namespace orthoweave {

/// Scores chains as UCSC does: the sum of the pairs, in which N scores 0, less the costs of the gaps. It
/// reads only the letters of the blocks, so a long gap takes no time.
class ChainScorer {
public:
    ChainScorer(GenomePair genomes, const Matrix& matrix, GapCosts gap_costs);

    const GenomePair& genomes() const { return genomes_; }

    Score score(const Alignment& chain) const { return score(chain, chain.blocks); }
    /// Of some of the chain's pairs.
    Score score(const Alignment& chain, std::span<const Block> blocks) const;
    /// Without the bases: from the matches that the chain states, or else as if 9 pairs in 10 matched.
    Score estimate(const Alignment& chain) const;
    /// The score of the best run of these blocks.
    Score best_local(const Alignment& chain, std::span<const Block> blocks) const;

private:
    Score sum_of(const Alignment& chain, const Block& block) const;
    Score gap_before(std::span<const Block> blocks, std::size_t index) const;

    GenomePair genomes_;
    LetterScores columns_;
    GapCosts gap_costs_;
};

/// The scores of a chain's columns: those of the matrix, and 0 for any other letter.
LetterScores chain_columns(const Matrix& matrix);

/// The bases of each sequence that lie between two blocks. An overlap is negative.
constexpr Point gap_between(const Block& before, const Block& after) {
    return {after.target - before.end().target, after.query - before.end().query};
}

}  // namespace orthoweave
