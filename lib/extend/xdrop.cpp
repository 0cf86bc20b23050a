#include "lib/extend/xdrop.hpp"

namespace orthoweave {

XDropExtender::XDropExtender(const Scoring& scoring, Score x_drop) : x_drop_(x_drop) {
    column_scores_.fill(scoring.barred);
    for (std::size_t pair = 0; pair < 16; ++pair) column_scores_[pair] = scoring.matrix[pair / 4][pair % 4];
}

template <Direction Way>
XDropExtender::Scan XDropExtender::scan_columns(const SequencePair& pair, Point from,
                                                Position columns) const {
    constexpr bool right = Way == Direction::right;
    Scan best;
    Score sum = 0;
    for (Position done = 0; done < columns;) {
        const Position offset = right ? done : -done - bases_per_word;
        const Planes target = pair.target.window(from.target + offset);
        const Planes query = pair.query.window(from.query + offset);
        for (unsigned byte = 0; byte < 8 && done < columns; ++byte) {
            const auto spread = [shift = right ? 8 * byte : 56 - 8 * byte](std::uint64_t plane) {
                return bits_to_bytes(plane >> shift);
            };
            std::uint64_t codes = spread(query.pyrimidine) | spread(query.keto) << 1 |
                                  spread(target.pyrimidine) << 2 | spread(target.keto) << 3 |
                                  spread(target.masked | query.masked) << 4;
            if (!right) codes = __builtin_bswap64(codes);
            for (const Position end = std::min(done + 8, columns); done < end; codes >>= 8) {
                sum += column_scores_[codes & 31];
                ++done;
                best.length = sum > best.score ? done : best.length;
                best.score = std::max(best.score, sum);
                if (sum < best.score - x_drop_) return best;
            }
        }
    }
    best.cut_short = true;
    return best;
}

XDropExtender::Scan XDropExtender::scan(const SequencePair& pair, Point from, Direction direction,
                                        Position max_columns) const {
    const bool right = direction == Direction::right;
    const Position room = right
                              ? std::min(pair.target.length() - from.target, pair.query.length() - from.query)
                              : std::min(from.target, from.query);
    const Position columns = std::min(room, max_columns);
    Scan result = right ? scan_columns<Direction::right>(pair, from, columns)
                        : scan_columns<Direction::left>(pair, from, columns);
    result.cut_short = result.cut_short && columns < room;
    return result;
}

XDropExtender::Extension XDropExtender::settle(const SequencePair& pair, Point begin) const {
    for (;;) {
        const Scan out = scan(pair, begin, Direction::right);
        const Block block{begin.target, begin.query, out.length};
        const Scan back = scan(pair, block.end(), Direction::left);
        if (back.length == out.length) return {block, out.score};
        begin = {block.end().target - back.length, block.end().query - back.length};
    }
}

}  // namespace orthoweave
