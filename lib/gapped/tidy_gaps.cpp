#include "lib/gapped/tidy_gaps.hpp"

#include "lib/core/reshape.hpp"

namespace orthoweave {
namespace {

bool touches(const Walls* walls, Point vertex) { return walls != nullptr && walls->passes_through(vertex); }

/// Whether a wall has a vertex on the way from one point to a block, or on that block.
bool touches(const Walls* walls, Point from, const Block& block) {
    if (walls == nullptr) return false;
    const Rectangle area{{from.target, block.end().target + 1}, {from.query, block.end().query + 1}};
    if (walls->pieces_in(area, walls->size()).empty()) return false;
    for (Point at = from; at != block.end();) {
        if (at.target < block.target) {
            ++at.target;
        } else {
            at = {at.query < block.query ? at.target : at.target + 1, at.query + 1};
        }
        if (touches(walls, at)) return true;
    }
    return false;
}

/// The runs of N in some letters, in the positions of their sequence.
IntervalSet unknown_runs(std::string_view letters, Position origin) {
    IntervalSet runs;
    if (letters.find('N') == std::string_view::npos && letters.find('n') == std::string_view::npos)
        return runs;
    for (std::size_t at = letters.find_first_of("Nn"); at != std::string_view::npos;
         at = letters.find_first_of("Nn", at)) {
        const std::size_t end = std::min(letters.find_first_not_of("Nn", at), letters.size());
        runs.push_back(
            shifted({static_cast<Position>(std::exchange(at, end)), static_cast<Position>(end)}, origin));
    }
    return runs;
}

}  // namespace

void move_gaps_left(std::span<Block> blocks, const SpanLetters& letters, const LetterScores& scores,
                    const Walls* walls) {
    // Trading one mismatch for another also keeps the score, so the search goes on through a short loss.
    const Score max_loss = Score{4} * (scores('A', 'A') - scores('A', 'C'));
    const auto score_before = [&](Point vertex, Position columns) {
        return scores(letters.target[vertex.target - columns - letters.origin.target],
                      letters.query[vertex.query - columns - letters.origin.query]);
    };
    for (std::size_t i = 1; i < blocks.size(); ++i) {
        Block& before = blocks[i - 1];
        Block& after = blocks[i];
        Position move = 0;
        Score change = 0;
        for (Position columns = 1; columns < before.length && change >= -max_loss; ++columns) {
            change += score_before(after.begin(), columns) - score_before(before.end(), columns);
            if (change == 0) move = columns;
        }
        const Block gained{after.target - move, after.query - move, move};
        if (move == 0 || touches(walls, {before.end().target - move, before.end().query - move}, gained))
            continue;
        before.length -= move;
        after = {gained.target, gained.query, after.length + move};
    }
}

bool pair_shared_unknowns(std::vector<Block>& blocks, const SpanLetters& letters, const Walls* walls) {
    // Beside such a run, the path may misplace a few known bases to save a mismatch.
    constexpr Position slack = 10;
    const IntervalSet in_target = unknown_runs(letters.target, letters.origin.target);
    const IntervalSet in_query =
        in_target.empty() ? IntervalSet() : unknown_runs(letters.query, letters.origin.query);
    if (in_query.empty()) return false;

    std::vector<Block> kept;
    Position done = 0;  // in the target
    for (const Interval run : in_target) {
        const Interval around = widened(run, slack);
        const auto last_before = std::ranges::upper_bound(blocks, around.begin - 1, {}, &Block::target);
        const auto first_after =
            std::ranges::upper_bound(blocks, around.end, {}, [](const Block& b) { return b.end().target; });
        if (around.begin <= done || last_before == blocks.begin() || first_after == blocks.end()) continue;
        const Block& left = *(last_before - 1);
        const Block& right = *first_after;
        // With one gap or none, the path has not stepped round the run.
        if (first_after - last_before < 1 || left.end().target < around.begin || right.target > around.end)
            continue;
        const Point from{around.begin, around.begin - left.begin().diagonal()};
        const Point to{around.end, around.end - right.begin().diagonal()};
        const std::span<const Interval> partners = overlapping(in_query, {from.query, to.query});
        if (partners.size() != 1 || partners[0].begin < from.query || partners[0].end > to.query ||
            to.query - from.query - partners[0].length() > 4 * slack ||
            2 * std::min(run.length(), partners[0].length()) < slack)
            continue;
        const Position pairs = std::min(to.target - from.target, to.query - from.query);
        const Block head{from.target, from.query, std::min({slack, partners[0].begin - from.query, pairs})};
        const Block tail{to.target - pairs + head.length, to.query - pairs + head.length,
                         pairs - head.length};
        if (touches(walls, from, head) || touches(walls, head.end(), tail)) continue;
        for (const Block& block : clip_to_target(blocks, {done, from.target})) append_block(kept, block);
        append_block(kept, head);
        append_block(kept, tail);
        done = to.target;
    }
    if (kept.empty()) return false;
    for (const Block& block : clip_to_target(blocks, {done, max_position})) append_block(kept, block);
    blocks = std::move(kept);
    return true;
}

}  // namespace orthoweave
