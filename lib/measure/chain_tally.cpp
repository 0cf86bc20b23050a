#include "lib/measure/chain_tally.hpp"

namespace orthoweave {

void ChainTally::add(const Alignment& chain) {
    ++chains;
    blocks += std::ssize(chain.blocks);
    pairs += chain.aligned_pairs();
    Point done = chain.begin();
    for (const Block& block : chain.blocks) {
        if (block.target > done.target && block.query > done.query) ++gaps_in_both;
        longest_gap = std::max({longest_gap, block.target - done.target, block.query - done.query});
        done = block.end();
    }
    best.insert(std::ranges::upper_bound(best, chain.score, std::greater(), &Listed::score),
                {chain.score, chain.remarks.id, chain.pairing, chain.target_span(), chain.aligned_pairs()});
    if (best.size() > listed) best.pop_back();
}

NetTally NetTally::of(const Net& net) {
    NetTally tally{.sequences = std::ssize(net)};
    for (const auto& [record, items] : net) {
        for (const NetItem& item : items) {
            if (!item.fill) continue;
            const auto level = static_cast<Position>(item.level / 2 + 1);
            for (Count* count : {&tally.all, &tally.by_type[item.fill->type], &tally.by_level[level]})
                *count = {count->fills + 1, count->aligned + item.fill->aligned.value_or(0)};
            tally.longest = std::max(tally.longest, item.span.length());
        }
    }
    return tally;
}

}  // namespace orthoweave
