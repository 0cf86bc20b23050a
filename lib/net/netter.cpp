#include "lib/net/netter.hpp"

#include <cmath>

#include "lib/core/reshape.hpp"
#include "lib/net/synteny.hpp"

#include <fmt/core.h>

#include "lib/core/error.hpp"
#include "lib/core/limits.hpp"

namespace orthoweave {

void Netter::add_space(Spaces& spaces, Interval span, std::size_t level) const {
    if (span.length() >= options_.min_space) spaces.emplace(span.end, Space{span.begin, level});
}

void Netter::fill(Spaces& spaces, Interval space, std::size_t level, std::span<const Block> blocks,
                  std::shared_ptr<FillFacts> facts) {
    const Pairing pairing = facts->chain->pairing;
    const auto item = [&](std::size_t item_level, Point from, Point to) {
        return NetItem{
            item_level,
            {from.target, to.target},
            pairing.query,
            pairing.strand,
            on_strand({from.query, to.query}, pairing.strand, (*genomes_.query)[pairing.query].length)};
    };
    if (level >= max_net_levels)
        throw Error(fmt::format(
            "a net has at most {} levels, and these chains nest deeper; raise --min-space", max_net_levels));
    std::vector<NetItem>& items = net_[pairing.target];
    items.emplace_back(item(level, blocks.front().begin(), blocks.back().end())).fill = std::move(facts);
    spaces.erase(space.end);
    add_space(spaces, {space.begin, blocks.front().target}, level);
    add_space(spaces, {blocks.back().end().target, space.end}, level);
    for (std::size_t i = 1; i < blocks.size(); ++i) {
        if (blocks[i].target - blocks[i - 1].end().target < options_.min_space) continue;
        add_space(spaces, items.emplace_back(item(level + 1, blocks[i - 1].end(), blocks[i].begin())).span,
                  level + 2);
    }
}

void Netter::add(Alignment chain) {
    const Position length = genomes_.known_lengths(chain.pairing, "a net").target;
    const auto [found, is_new] = spaces_.try_emplace(chain.pairing.target);
    Spaces& spaces = found->second;
    if (is_new) add_space(spaces, {0, length}, 0);

    const auto shared = std::make_shared<const Alignment>(std::move(chain));
    const auto all_pairs = static_cast<double>(shared->aligned_pairs());
    // Blocks and spaces leapfrog, so a long chain of few blocks does not visit every space under it.
    for (Position done = 0;;) {
        const auto block = std::ranges::partition_point(
            shared->blocks, [&](const Block& b) { return b.end().target <= done; });
        const auto next =
            block == shared->blocks.end() ? spaces.end() : spaces.upper_bound(std::max(done, block->target));
        if (next == spaces.end()) return;
        const Interval space{next->second.begin, next->first};
        done = space.end;
        const Alignment part{.blocks = clip_to_target(shared->blocks, space)};
        if (part.blocks.empty() || part.target_span().length() < options_.min_space / 2) continue;
        const Position pairs = part.aligned_pairs();
        const Score score =
            std::llround(static_cast<double>(shared->score) * static_cast<double>(pairs) / all_pairs);
        fill(spaces, space, next->second.level, part.blocks,
             std::make_shared<FillFacts>(FillFacts{
                 .chain_id = shared->remarks.id, .score = score, .aligned = pairs, .chain = shared}));
    }
}

Net Netter::finish() {
    spaces_.clear();
    for (auto& [record, items] : net_)
        std::ranges::sort(items, {},
                          [](const NetItem& item) { return std::pair(item.span.begin, item.level); });
    Net net = kept_fills(std::move(net_), [&](const NetItem& item) {
        return item.fill->score >= options_.min_score && item.fill->aligned >= options_.min_space / 2;
    });
    add_synteny(net);
    return net;
}

}  // namespace orthoweave
