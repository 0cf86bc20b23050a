#include "lib/train/maximal_chain.hpp"

#include "lib/core/stage.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr std::size_t no_link = SIZE_MAX;

struct ChainEnd {
    ChainWeight weight;
    std::size_t link = no_link;
};

template <class Key>
std::vector<std::size_t> order_by(std::span<const ChainLink> links, Key key) {
    std::vector<std::size_t> order(links.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return key(links[a]) < key(links[b]); });
    return order;
}

/// For each link, the best chain that can come before it.
std::vector<ChainEnd> best_before(std::span<const ChainLink> links) {
    std::vector<Position> query_ends;
    query_ends.reserve(links.size());
    for (const ChainLink& link : links) query_ends.push_back(link.core.query.end);
    std::ranges::sort(query_ends);
    const auto ends_up_to = [&](Position query) -> std::size_t {
        return std::ranges::upper_bound(query_ends, query) - query_ends.begin();
    };

    std::vector<ChainEnd> tree(links.size() + 1);  // Fenwick's, over the ends in the query
    std::vector<ChainEnd> before(links.size());
    const auto keep_better = [](ChainEnd& best, const ChainEnd& other) {
        best = other.weight > best.weight ? other : best;
    };
    const auto by_end = order_by(links, [](const ChainLink& link) { return link.core.target.end; });
    auto ended = by_end.begin();
    for (const std::size_t i :
         order_by(links, [](const ChainLink& link) { return link.core.target.begin; })) {
        for (; links[*ended].core.target.end <= links[i].core.target.begin; ++ended) {
            const ChainEnd chain{before[*ended].weight + links[*ended].weight(), *ended};
            for (std::size_t at = ends_up_to(links[*ended].core.query.end); at < tree.size(); at += at & -at)
                keep_better(tree[at], chain);
        }
        for (std::size_t at = ends_up_to(links[i].core.query.begin); at > 0; at &= at - 1)
            keep_better(before[i], tree[at]);
    }
    return before;
}

ChainLink link_of(const Segment& hsp) {
    const Position end = std::min(longest_loose_end, hsp.block.length / 4);
    return {&hsp, {widened(hsp.block.target_span(), -end), widened(hsp.block.query_span(), -end)}};
}

Position middle_of(std::span<const ChainLink> chain) {
    Score left = weight_of(chain).score / 2;
    const auto middle =
        std::ranges::find_if(chain, [&](const ChainLink& link) { return (left -= link.hsp->score) < 0; });
    return middle->core.target.begin;
}

}  // namespace

std::vector<ChainLink> lay_out(std::span<const Segment> hsps) {
    struct Placed {
        std::vector<ChainLink> links;
        ChainWeight weight;
        Position middle = 0;
    };
    std::map<Pairing, std::vector<ChainLink>> plots;
    for (const Segment& hsp : hsps) plots[hsp.pairing].push_back(link_of(hsp));
    std::vector<Placed> records;
    for (auto& [pairing, links] : plots) {
        if (records.empty() || records.back().links.front().hsp->pairing.query != pairing.query)
            records.emplace_back();
        const std::vector<ChainLink> chain = maximal_chain(links);
        if (weight_of(chain) > records.back().weight)
            records.back() = {std::move(links), weight_of(chain), middle_of(chain)};
    }
    std::ranges::stable_sort(records, {}, &Placed::middle);

    std::vector<ChainLink> laid;
    Position used = 0;
    for (const Placed& record : records) {
        const Position origin = used;
        for (ChainLink link : record.links) {
            link.core.query = shifted(link.core.query, origin);
            used = std::max(used, laid.emplace_back(link).core.query.end);
        }
    }
    return laid;
}

std::vector<ChainLink> maximal_chain(std::span<const ChainLink> links) {
    const std::vector<ChainEnd> before = best_before(links);
    ChainEnd best;
    for (std::size_t i = 0; i < links.size(); ++i) {
        if (before[i].weight + links[i].weight() > best.weight)
            best = {before[i].weight + links[i].weight(), i};
    }
    std::vector<ChainLink> chain;
    for (std::size_t i = best.link; i != no_link; i = before[i].link) chain.push_back(links[i]);
    std::ranges::reverse(chain);
    return chain;
}

ChainWeight weight_of(std::span<const ChainLink> chain) {
    ChainWeight sum;
    for (const ChainLink& link : chain) sum = sum + link.weight();
    return sum;
}

std::vector<ChainLink> on_chains_of(ChainWeight least, std::span<const ChainLink> links) {
    std::vector<ChainLink> turned(links.begin(), links.end());
    for (ChainLink& link : turned)
        link.core = {on_other_strand(link.core.target, 0), on_other_strand(link.core.query, 0)};
    const std::vector<ChainEnd> before = best_before(links);
    const std::vector<ChainEnd> after = best_before(turned);
    std::vector<ChainLink> kept;
    for (std::size_t i = 0; i < links.size(); ++i) {
        if (before[i].weight + links[i].weight() + after[i].weight >= least) kept.push_back(links[i]);
    }
    return kept;
}

std::vector<std::span<const Segment>> sort_by_target_record(std::span<Segment> hsps) {
    std::ranges::sort(hsps, {},
                      [](const Segment& hsp) { return std::tie(hsp.pairing, hsp.block, hsp.score); });
    return runs_of<const Segment>(hsps, [](const Segment& hsp) { return hsp.pairing.target; });
}

}  // namespace orthoweave
