#include "lib/chain/chain_scorer.hpp"

namespace orthoweave {

LetterScores chain_columns(const Matrix& matrix) {
    return LetterScores({.matrix = matrix, .ambiguous = 0, .same_ambiguous = 0, .barred = 0});
}

ChainScorer::ChainScorer(GenomePair genomes, const Matrix& matrix, GapCosts gap_costs)
    : genomes_(std::move(genomes)), columns_(chain_columns(matrix)), gap_costs_(std::move(gap_costs)) {}

Score ChainScorer::sum_of(const Alignment& chain, const Block& block) const {
    if (chain.carried)
        return columns_.sum(chain.carried->target_at(block.target_span()),
                            chain.carried->query_at(block.query_span()));
    if (!genomes_.has_bases()) letters_of(chain, genomes_);  // throws
    const SpanLetters letters = letters_of({&block, 1}, genomes_.views(chain.pairing));
    return columns_.sum(letters.target, letters.query);
}

Score ChainScorer::gap_before(std::span<const Block> blocks, std::size_t index) const {
    return index == 0 ? 0 : gap_costs_(gap_between(blocks[index - 1], blocks[index]));
}

Score ChainScorer::score(const Alignment& chain, std::span<const Block> blocks) const {
    Score total = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) total += sum_of(chain, blocks[i]) - gap_before(blocks, i);
    return total;
}

Score ChainScorer::estimate(const Alignment& chain) const {
    const Position pairs = chain.aligned_pairs();
    const Position matches = chain.remarks.matches.value_or(pairs - pairs / 10);
    // Half of the mismatches are taken to be transitions.
    Score total = (matches * (columns_('A', 'A') + columns_('C', 'C')) +
                   (pairs - matches) * (columns_('A', 'G') + columns_('A', 'C'))) /
                  2;
    for (std::size_t i = 0; i < chain.blocks.size(); ++i) total -= gap_before(chain.blocks, i);
    return total;
}

Score ChainScorer::best_local(const Alignment& chain, std::span<const Block> blocks) const {
    Score running = 0;
    Score best = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        running = std::max<Score>(running - gap_before(blocks, i), 0) + sum_of(chain, blocks[i]);
        best = std::max(best, running);
    }
    return best;
}

}  // namespace orthoweave
