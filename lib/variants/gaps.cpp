#include "lib/variants/gaps.hpp"

#include "lib/core/letters.hpp"

namespace orthoweave::variants {
namespace {

class GapMover {
public:
    explicit GapMover(const SpanLetters& letters) : letters_(letters) {}

    void trim(Block& before, Block& after) const {
        while (gap_size(before, after).shorter() > 0 &&
               same(target(after.target - 1), query(after.query - 1)))
            grow_left(after);
        while (gap_size(before, after).shorter() > 0 &&
               same(target(before.end().target), query(before.end().query)))
            ++before.length;
    }

    /// An indel can take one step left if its last base equals the target's base before it.
    void slide(Block& before, Block& after) const {
        const bool is_deletion = gap_size(before, after).target > 0;
        while (before.length > 0 && same(target(before.end().target - 1),
                                         is_deletion ? target(after.target - 1) : query(after.query - 1))) {
            --before.length;
            grow_left(after);
        }
    }

private:
    static bool same(int a, int b) { return a == b && a != not_a_base; }
    static void grow_left(Block& block) { block = {block.target - 1, block.query - 1, block.length + 1}; }
    int target(Position at) const { return base_code(letters_.target[at - letters_.origin.target]); }
    int query(Position at) const { return base_code(letters_.query[at - letters_.origin.query]); }

    const SpanLetters& letters_;
};

}  // namespace

std::vector<Block> left_aligned(std::span<const Block> blocks, const SpanLetters& letters,
                                Position min_large) {
    const GapMover mover(letters);
    std::vector<Block> moved;
    moved.reserve(blocks.size());
    for (Block next : blocks) {
        while (!moved.empty()) {
            Block& last = moved.back();
            mover.trim(last, next);
            const GapSize gap = gap_size(last, next);
            if (gap.target == gap.query && gap.target < min_large) {
                next = {last.target, last.query, next.end().target - last.target};
                moved.pop_back();
                break;
            }
            if (gap.shorter() == 0) mover.slide(last, next);
            if (last.length > 0) break;
            moved.pop_back();
        }
        moved.push_back(next);
    }
    return moved;
}

}  // namespace orthoweave::variants
