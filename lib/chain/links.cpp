#include "lib/chain/links.hpp"

#include <bit>
#include <numeric>
#include <tuple>

namespace orthoweave {
namespace {

constexpr std::size_t leaf_size = 4;
constexpr Score no_score = -LinkCosts::barred;

Point lowest(Point a, Point b) { return {std::min(a.target, b.target), std::min(a.query, b.query)}; }
Point highest(Point a, Point b) { return {std::max(a.target, b.target), std::max(a.query, b.query)}; }
Point distance(Point from, Point to) { return {to.target - from.target, to.query - from.query}; }
bool precedes(Point a, Point b) { return a.target < b.target && a.query < b.query; }

/// A complete binary tree in an array: node n has the children 2n and 2n + 1.
class LinkTree {
public:
    LinkTree(std::span<const Segment> blocks, const LinkCosts& costs)
        : blocks_(blocks),
          costs_(costs),
          leaf_count_(std::bit_ceil((blocks.size() + leaf_size - 1) / leaf_size)),
          nodes_(2 * leaf_count_),
          members_(blocks.size()),
          leaf_of_(blocks.size()) {
        std::iota(members_.begin(), members_.end(), 0);
        partition(1, 0, leaf_count_);
    }

    std::vector<Link> link_all() {
        links_.reserve(blocks_.size());
        for (std::size_t index = 0; index < blocks_.size(); ++index) {
            Link best;
            search(1, blocks_[index], best);
            best.total += blocks_[index].score;
            links_.push_back(best);
            enter(index);
        }
        return std::move(links_);
    }

private:
    /// Of the blocks below it that have been linked so far.
    struct Node {
        Point first_begin{max_position, max_position};
        Point first_end{max_position, max_position};
        Point last_end;
        Score best_total = no_score;
    };

    auto first_member(std::size_t leaf) {
        return members_.begin() + static_cast<std::ptrdiff_t>(leaf * members_.size() / leaf_count_);
    }

    void partition(std::size_t node, std::size_t first_leaf, std::size_t leaves) {
        const std::span members(first_member(first_leaf), first_member(first_leaf + leaves));
        if (leaves == 1) {
            std::sort(members.begin(), members.end());
            for (const std::size_t member : members) leaf_of_[member] = node;
            return;
        }
        Point low{max_position, max_position};
        Point high;
        for (const std::size_t member : members) {
            low = lowest(low, blocks_[member].block.begin());
            high = highest(high, blocks_[member].block.begin());
        }
        const bool by_query = high.query - low.query > high.target - low.target;
        std::nth_element(members.begin(),
                         members.begin() + (first_member(first_leaf + leaves / 2) - first_member(first_leaf)),
                         members.end(), [&](std::size_t a, std::size_t b) {
                             return by_query ? std::tie(blocks_[a].block.query, a) <
                                                   std::tie(blocks_[b].block.query, b)
                                             : a < b;
                         });
        partition(2 * node, first_leaf, leaves / 2);
        partition(2 * node + 1, first_leaf + leaves / 2, leaves / 2);
    }

    void enter(std::size_t index) {
        const Block& block = blocks_[index].block;
        for (std::size_t at = leaf_of_[index]; at > 0; at /= 2) {
            Node& node = nodes_[at];
            node = {lowest(node.first_begin, block.begin()), lowest(node.first_end, block.end()),
                    highest(node.last_end, block.end()), std::max(node.best_total, links_[index].total)};
        }
    }

    Score bound(const Node& node, Point begin, Score to_beat) const {
        if (node.best_total <= to_beat || !precedes(node.first_begin, begin)) return no_score;
        return node.best_total -
               costs_.at_least(distance(node.last_end, begin), distance(node.first_end, begin));
    }

    void search(std::size_t node, const Segment& next, Link& best) {
        const Point begin = next.block.begin();
        if (node >= leaf_count_) {
            for (const std::size_t member :
                 std::span(first_member(node - leaf_count_), first_member(node - leaf_count_ + 1))) {
                if (member >= links_.size() || links_[member].total <= best.total ||
                    !precedes(blocks_[member].block.begin(), begin))
                    continue;
                const Score total = links_[member].total - costs_.between(blocks_[member], next);
                if (total > best.total) best = {total, member};
            }
            return;
        }
        const std::array bounds{bound(nodes_[2 * node], begin, best.total),
                                bound(nodes_[2 * node + 1], begin, best.total)};
        const std::size_t first = bounds[1] >= bounds[0] ? 1 : 0;
        for (const std::size_t child : {first, 1 - first}) {
            if (bounds[child] > best.total) search(2 * node + child, next, best);
        }
    }

    std::span<const Segment> blocks_;
    const LinkCosts& costs_;
    std::size_t leaf_count_;
    std::vector<Node> nodes_;
    std::vector<std::size_t> members_;  // leaf by leaf
    std::vector<std::size_t> leaf_of_;
    std::vector<Link> links_;
};

}  // namespace

std::vector<Link> link_blocks(std::span<const Segment> blocks, const LinkCosts& costs) {
    return LinkTree(blocks, costs).link_all();
}

}  // namespace orthoweave
