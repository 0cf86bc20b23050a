#include "lib/evaluate/coverage.hpp"

#include <utility>

namespace orthoweave {

void Coverage::add(const Alignment& alignment) {
    if (alignment.pairing.target >= by_target_.size())
        by_target_.resize(alignment.pairing.target + std::size_t{1});
    std::vector<Piece>& pieces = by_target_[alignment.pairing.target];
    const std::size_t first = pieces.size();
    for (const Block& block : alignment.blocks) {
        if (pieces.size() == first || (!spans_ && pieces.back().span.end < block.target))
            pieces.push_back({block.target_span(), alignment.score});
        pieces.back().span.end = block.end().target;
    }
    sorted_ = false;
}

Coverage::Layers Coverage::of_record(RecordId target, Score min_score) {
    if (!std::exchange(sorted_, true)) {
        for (auto& pieces : by_target_)
            std::sort(pieces.begin(), pieces.end(),
                      [](const Piece& a, const Piece& b) { return a.span.begin < b.span.begin; });
    }
    Layers layers;
    if (target >= by_target_.size()) return layers;
    for (const auto& [span, score] : by_target_[target]) {
        if (score < min_score) continue;
        if (!layers.at_all.empty())
            append_interval(layers.more_than_once, intersection(span, layers.at_all.back()));
        append_interval(layers.at_all, span);
    }
    return layers;
}

GeneParts GeneParts::of(std::span<const Gene> genes, Position sequence_length) {
    const Interval whole{0, sequence_length == unknown_length ? max_position : sequence_length};
    GeneParts parts;
    for (const Gene& gene : genes) {
        if (gene.coding.empty()) continue;
        const bool forward = gene.strand == Strand::forward;
        const Interval span = gene.span();
        const Interval left{span.begin, gene.coding.begin};
        const Interval right{gene.coding.end, span.end};
        for (const Interval exon : gene.exons) {
            parts.coding.push_back(intersection(exon, gene.coding));
            parts.five_prime_utr.push_back(intersection(exon, forward ? left : right));
            parts.three_prime_utr.push_back(intersection(exon, forward ? right : left));
        }
        if ((forward ? left : right).empty()) continue;
        parts.upstream.push_back(intersection(
            shifted({0, upstream_length}, forward ? span.begin - upstream_length : span.end), whole));
    }
    for (IntervalSet* set : {&parts.coding, &parts.five_prime_utr, &parts.three_prime_utr, &parts.upstream})
        *set = united(std::move(*set));
    return parts;
}

}  // namespace orthoweave
