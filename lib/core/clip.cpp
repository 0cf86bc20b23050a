#include "lib/core/clip.hpp"

#include <cmath>

#include "lib/core/reshape.hpp"

namespace orthoweave {

std::vector<Block> blocks_within(std::span<const Block> blocks, const Rectangle& window) {
    std::vector<Block> kept;
    for (const Block& block : clip_to_target(blocks, window.target)) {
        if (const Block part = block.within_query(window.query); part.length > 0) kept.push_back(part);
    }
    return kept;
}

std::optional<Alignment> clipped(const Alignment& alignment, const Rectangle& window,
                                 const AlignmentScorer& scorer, const GenomePair& genomes) {
    Alignment part = alignment;
    part.blocks = blocks_within(alignment.blocks, window);
    if (part.blocks.empty()) return std::nullopt;
    if (part.blocks == alignment.blocks) return part;

    Remarks& remarks = part.remarks;
    remarks.id.clear();
    remarks.evalue.reset();
    if (remarks.introns)
        std::erase_if(*remarks.introns,
                      [&](Interval intron) { return !part.target_span().contains(intron); });
    if (has_letters(part, genomes)) {
        part.score = scorer.score(part.blocks, *letters_of(part, genomes));
        remarks.matches.reset();
        return part;
    }
    const double share =
        static_cast<double>(part.aligned_pairs()) / static_cast<double>(alignment.aligned_pairs());
    part.score = std::llround(share * static_cast<double>(part.score));
    if (remarks.matches) remarks.matches = std::llround(share * static_cast<double>(*remarks.matches));
    return part;
}

}  // namespace orthoweave
