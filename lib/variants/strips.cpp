#include "lib/variants/strips.hpp"

#include <numeric>

#include "lib/variants/assembly.hpp"

namespace orthoweave::variants {
namespace {

constexpr std::size_t link_index(Direction side) { return side == Direction::left ? 0 : 1; }

}  // namespace

StripOrder::StripOrder(std::vector<Strip> strips) {
    for (const Strip& strip : strips) nodes_.push_back({strip});
    std::vector<StripId> by_query(size());
    std::iota(by_query.begin(), by_query.end(), 0);
    std::ranges::sort(by_query, {},
                      [&](StripId id) { return std::pair(strips[id].pairing.query, strips[id].query); });
    const auto link = [&](Links Node::*links, StripId left, StripId right) {
        (nodes_[left].*links)[1] = right;
        (nodes_[right].*links)[0] = left;
    };
    for (StripId i = 1; i < size(); ++i) {
        if (strips[i - 1].pairing.target == strips[i].pairing.target) link(&Node::in_target, i - 1, i);
        if (strips[by_query[i - 1]].pairing.query == strips[by_query[i]].pairing.query)
            link(&Node::in_query, by_query[i - 1], by_query[i]);
    }
    for (StripId i = 1; i < size(); ++i) {
        if (const StripId left = nodes_[i].in_target[0]; can_join(left, i)) join(left, i, false);
    }
}

StripId StripOrder::beside_in_target(StripId id, Direction side) const {
    return nodes_[id].in_target[link_index(side)];
}

StripId StripOrder::beside_in_query(StripId id, Direction side) const {
    return nodes_[id].in_query[link_index(facing(side, nodes_[id].strip.pairing.strand))];
}

std::array<StripId, 4> StripOrder::neighbours(StripId id) const {
    const Node& node = nodes_[id];
    return {node.in_target[0], node.in_target[1], node.in_query[0], node.in_query[1]};
}

bool StripOrder::can_join(StripId left, StripId right, StripId ignored) const {
    if (left == no_strip || right == no_strip || (*this)[left].pairing != (*this)[right].pairing)
        return false;
    const auto next = [&](Links Node::*links, Direction side) {
        const StripId found = (nodes_[left].*links)[link_index(side)];
        return found != no_strip && found == ignored ? (nodes_[found].*links)[link_index(side)] : found;
    };
    return next(&Node::in_target, Direction::right) == right &&
           next(&Node::in_query, facing(Direction::right, (*this)[left].pairing.strand)) == right;
}

StripId StripOrder::flank_if_inverted(StripId id, Direction side) const {
    const StripId flank = beside_in_target(id, side);
    const bool fits = flank != no_strip && (*this)[flank].pairing.strand != (*this)[id].pairing.strand &&
                      beside_in_query(flank, other_side(side)) == id;
    return fits ? flank : no_strip;
}

std::vector<StripOrder::Pair> StripOrder::pairs_without(StripId id) const {
    std::vector<Pair> pairs;
    for (const Links& links : {nodes_[id].in_target, nodes_[id].in_query}) {
        // Strips keep the number of one of their pieces, so the numbers are in the target's order.
        const Pair pair = std::minmax(links[0], links[1]);
        if (can_join(pair.first, pair.second, id) && std::ranges::count(pairs, pair) == 0)
            pairs.push_back(pair);
    }
    return pairs;
}

void StripOrder::unlink(StripId id) {
    for (Links Node::*links : {&Node::in_target, &Node::in_query}) {
        const Links own = nodes_[id].*links;
        if (own[0] != no_strip) (nodes_[own[0]].*links)[1] = own[1];
        if (own[1] != no_strip) (nodes_[own[1]].*links)[0] = own[0];
    }
    nodes_[id].is_present = false;
}

void StripOrder::join(StripId kept, StripId absorbed, bool at_inversion) {
    Strip& strip = nodes_[kept].strip;
    const Strip& other = nodes_[absorbed].strip;
    seams_.push_back({{strip.pairing, between(strip.target, other.target), between(strip.query, other.query)},
                      absorbed,
                      at_inversion});
    strip.target = hull(strip.target, other.target);
    strip.query = hull(strip.query, other.query);
    strip.support += other.support;
    nodes_[absorbed].joined_to = kept;
    unlink(absorbed);
}

void StripOrder::remove(StripId id) {
    std::vector<Pair> pairs = pairs_without(id);
    unlink(id);
    // From the right, since a strip that is in both pairs is absorbed by the one on its left.
    std::ranges::sort(pairs, std::greater());
    for (const auto& [left, right] : pairs) join(left, right, false);
}

void StripOrder::invert(StripId id) {
    const StripId left = flank_if_inverted(id, Direction::left);
    const StripId right = flank_if_inverted(id, Direction::right);
    join(left != no_strip ? left : right, id, true);
    if (left != no_strip && right != no_strip) join(left, right, true);
}

}  // namespace orthoweave::variants
