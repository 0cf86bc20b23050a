#include "lib/rectangle/diagonals.hpp"

#include <span>
#include <vector>

namespace orthoweave {

FrescoRectangle rectangle_of(const SchemePair& pair, const Block& diagonal, bool trims) {
    Diagonal grown(pair, diagonal.end(), trims);
    while (grown.block().length < diagonal.length) grown.grow();
    return grown.rectangle();
}

std::vector<FrescoRectangle> rectangles_of(const SchemePair& pair, std::span<const Block> blocks,
                                           const DiagonalRules& rules) {
    std::vector<FrescoRectangle> rectangles;
    Point reached;
    const auto gap_up_to = [&](Point next) {
        const Point gap{next.target - reached.target, next.query - reached.query};
        if (!rectangles.empty()) rectangles.back() = with_gap_after(rectangles.back(), gap);
        return gap;
    };
    for (const Block& block : blocks) {
        for (Position query = block.query; query < block.end().query; query += rules.max_length) {
            const Block piece = block.within_query({query, query + rules.max_length});
            const Point gap = gap_up_to(piece.begin());
            rectangles.push_back(with_gap_before(rectangle_of(pair, piece, rules.trims), gap));
            reached = piece.end();
        }
    }
    gap_up_to(pair.lengths());
    rectangles.front().is_first = rectangles.back().is_last = 1;
    return rectangles;
}

std::vector<Block> aligned_blocks(std::span<const FrescoRectangle> rectangles) {
    std::vector<Block> blocks;
    for (const FrescoRectangle& r : rectangles)
        append_block(blocks, {r.target_start, r.query_start, r.length});
    return blocks;
}

}  // namespace orthoweave
