#include <numeric>

#include "lib/core/stage.hpp"
#include "lib/liftover/features.hpp"

namespace orthoweave {

namespace {

using Role = FeatureNode::Role;

constexpr std::string_view boundary_reason = "Boundary problem";
constexpr std::string_view orphan_reason = "Parent not mapped";

/// The nodes that parents and shared IDs tie together, each family with children before parents.
std::vector<std::vector<std::size_t>> families_of(const FeatureTree& tree) {
    std::vector<std::size_t> leaders(tree.nodes.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leader = [&](std::size_t node) {
        while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
        return node;
    };
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
        leaders[leader(node)] = leader(tree.nodes[node].first_part);
        for (const std::size_t parent : tree.nodes[node].parents) leaders[leader(node)] = leader(parent);
    }
    std::vector<std::vector<std::size_t>> families(tree.nodes.size());
    for (const std::size_t node : tree.children_first) families[leader(node)].push_back(node);
    std::erase_if(families, [](const auto& family) { return family.empty(); });
    return families;
}

class TreeLifter {
public:
    TreeLifter(const Liftover& liftover, const FeatureTree& tree, const BlockRule& rule, LiftCounts& counts)
        : liftover_(liftover),
          tree_(tree),
          rule_(rule),
          counts_(counts),
          children_(tree.nodes.size()),
          places_(tree.nodes.size()) {
        result_.reasons.assign(tree.nodes.size(), deleted_reason);
        for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
            for (const std::size_t parent : tree.nodes[node].parents) children_[parent].push_back(node);
            const auto record = record_of(node);
            if (record && tree.nodes[node].role == Role::circular_sequence && !circles_.contains(*record))
                circles_.emplace(*record, liftover.unrolled(*record));
        }
    }

    PlacedTree run() {
        for (const std::vector<std::size_t>& family : families_of(tree_)) lift_family(family);
        std::ranges::sort(result_.placed, {},
                          [](const PlacedNode& p) { return std::tuple(p.node, p.copy, p.variant); });
        declare_circles_once();
        for (const PlacedNode& placed : result_.placed) result_.reasons[placed.node] = {};
        for (std::size_t node = 0; node < tree_.nodes.size(); ++node) count(node);
        return std::move(result_);
    }

private:
    using Nodes = std::span<const std::size_t>;

    /// Where a node goes in the copy of its family that is being placed.
    struct Place {
        const Alignment* chain = nullptr;  // none if it has no place
        Interval span;

        bool turned() const { return chain->pairing.strand == Strand::reverse; }
    };

    std::optional<RecordId> record_of(std::size_t node) const {
        return liftover_.genomes().target->find(tree_.sequences[tree_.nodes[node].sequence]);
    }
    Interval span_of(std::size_t node) const { return tree_.nodes[node].span; }

    /// GFF3 lets only one row say that a sequence is circular.
    void declare_circles_once() {
        std::vector<bool> is_declared(liftover_.genomes().query->size());
        std::erase_if(result_.placed, [&](const PlacedNode& placed) {
            if (tree_.nodes[placed.node].role != Role::circular_sequence || !children_[placed.node].empty())
                return false;
            const bool is_repeat = is_declared[placed.record];
            is_declared[placed.record] = true;
            if (is_repeat) result_.reasons[placed.node] = duplicated_reason;
            return is_repeat;
        });
    }

    void count(std::size_t node) {
        if (tree_.nodes[node].role == Role::implied_parent) return;
        ++counts_.features;
        if (!result_.reasons[node].empty()) ++counts_.unmapped;
        const auto record = record_of(node);
        if (!record) {
            ++counts_.on_unknown_sequences;
        } else if (const Position length = (*liftover_.genomes().target)[*record].length;
                   length != unknown_length && span_of(node).end > length && !circles_.contains(*record)) {
            ++counts_.past_the_end;
        }
    }

    /// The chain that aligns most of the parts, if any aligns a base.
    const Alignment* fullest_chain(std::span<const Interval> parts) const {
        const Alignment* fullest = nullptr;
        std::pair<Position, Score> most{0, max_position};
        for (const Alignment* chain : chains_->chains_over(record_, hull(parts.front(), parts.back()))) {
            if (const std::pair rank{chains_->aligned_bases(*chain, parts), chain->score}; rank > most) {
                most = rank;
                fullest = chain;
            }
        }
        return fullest;
    }

    void lift_family(Nodes family) {
        const auto record = record_of(family.front());
        if (!record) return;
        record_ = *record;
        const auto circle = circles_.find(record_);
        chains_ = circle == circles_.end() ? &liftover_ : &circle->second;
        if (family.size() == 1 && place_whole_circle(family.front())) return;

        std::vector<std::size_t> leaves;
        std::vector<Interval> parts;
        for (const std::size_t node : family) {
            if (!children_[node].empty()) continue;
            leaves.push_back(node);
            parts.push_back(span_of(node));
        }
        if (total_length(parts) > 0) parts = united(std::move(parts));
        Liftover::Choice choice = chains_->choose(record_, parts);
        for (const std::size_t node : family) result_.reasons[node] = choice.reason;
        // A family that no chain takes as a whole still keeps the rows that its best chain takes. If several
        // take it, it keeps those of them that are not duplicated themselves.
        is_duplicated_ = choice.reason == duplicated_reason;
        if (choice.chains.empty() && family.size() > 1) {
            if (const Alignment* chain = fullest_chain(parts)) choice.chains = {chain};
        }
        int copy = 0;
        for (const Alignment* chain : choice.chains) {
            place_leaves(leaves, *chain);
            for (const std::size_t node : family) {
                if (!children_[node].empty()) rebuild_parent(node, *chain);
            }
            drop_orphans(family);
            if (emit(family, copy)) ++copy;
        }
    }

    /// The row that declares a sequence circular stands for the whole of it, wherever its origin now is.
    bool place_whole_circle(std::size_t node) {
        const Interval span = span_of(node);
        const GenomePair& genomes = liftover_.genomes();
        if (tree_.nodes[node].role != Role::circular_sequence ||
            span != Interval{0, (*genomes.target)[record_].length})
            return false;
        const Alignment* chain = fullest_chain({&span, 1});
        if (chain == nullptr) return false;
        const Position length = (*genomes.query)[chain->pairing.query].length;
        if (length > 2 * span.length() || 2 * length < span.length()) return false;
        result_.placed.push_back({.node = node, .record = chain->pairing.query, .span = {0, length}});
        return true;
    }

    Place place_on(const Alignment& chain, std::size_t leaf) const {
        const Interval span = span_of(leaf);
        if (!chains_->takes(chain, span) || (rule_.whole_blocks && !keeps_ends(chain, span))) return {};
        if (is_duplicated_ && chains_->choose(record_, {&span, 1}).chains.empty()) return {};
        return {&chain, chains_->image(chain, span).value_or(Interval{})};
    }

    void place_leaves(Nodes leaves, const Alignment& chain) {
        std::map<Position, Interval> neighbours;  // the images on this chain, by where they came from
        bool is_trans_spliced = false;
        for (const std::size_t leaf : leaves) {
            places_[leaf] = place_on(chain, leaf);
            if (places_[leaf].chain != nullptr) neighbours[span_of(leaf).begin] = places_[leaf].span;
            is_trans_spliced = is_trans_spliced || tree_.nodes[leaf].strand != tree_.nodes[leaves[0]].strand;
        }
        for (const std::size_t leaf : leaves) {
            if (places_[leaf].chain != nullptr) continue;
            const Interval span = span_of(leaf);
            const Liftover::Choice own = chains_->choose(record_, {&span, 1});
            result_.reasons[leaf] = own.chains.empty()            ? own.reason
                                    : chains_->takes(chain, span) ? boundary_reason
                                                                  : split_reason;
            // Another chain may go on where the family's own ends.
            for (const Alignment* other : own.chains) {
                const Place place = place_on(*other, leaf);
                if (place.chain == nullptr || other->pairing.query != chain.pairing.query) continue;
                if (!is_trans_spliced &&
                    (other->pairing != chain.pairing || !is_in_line(span, place, neighbours)))
                    continue;
                places_[leaf] = place;
                neighbours[span.begin] = place.span;
                break;
            }
        }
    }

    /// Whether a row keeps its order among its neighbours, at a distance that an intron could have grown to.
    static bool is_in_line(Interval span, const Place& place,
                           const std::map<Position, Interval>& neighbours) {
        const auto fits = [&](const std::pair<const Position, Interval>& neighbour) {
            const Position before = neighbour.first - span.begin;
            const Position after = place.turned() ? place.span.end - neighbour.second.end
                                                  : neighbour.second.begin - place.span.begin;
            if (before == 0) return neighbour.second.overlaps(place.span);
            return (before < 0) == (after < 0) && std::abs(after) <= 10 * std::abs(before) + 100'000;
        };
        auto [first, end] = neighbours.equal_range(span.begin);
        if (first != neighbours.begin()) --first;
        if (end != neighbours.end()) ++end;
        return std::all_of(first, end, fits);
    }

    bool has_enough_blocks(std::size_t parent) const {
        const auto is = [&](Role role) {
            return [this, role](std::size_t child) { return tree_.nodes[child].role == role; };
        };
        const auto is_block =
            is(std::ranges::any_of(children_[parent], is(Role::exon)) ? Role::exon : Role::coding);
        double blocks = 0;
        double mapped = 0;
        for (const std::size_t child : children_[parent]) {
            if (is_block(child)) ++blocks;
            if (is_block(child) && places_[child].chain != nullptr) ++mapped;
        }
        return mapped >= rule_.min_blocks.value_or(0) * blocks;
    }

    void rebuild_parent(std::size_t parent, const Alignment& chain) {
        const Interval span = span_of(parent);
        Place place;
        const auto include = [&](const Place& part) {
            place = place.chain == nullptr ? part : Place{place.chain, hull(place.span, part.span)};
        };
        Interval covered{max_position, 0};
        for (const std::size_t child : children_[parent]) {
            // A child that lay outside its parent, as across an origin, does not stretch it now either.
            const Interval inside = intersection(span, span_of(child));
            if (inside.length() < 0) continue;
            covered = hull(covered, inside);
            const Place& of_child = places_[child];
            if (of_child.chain == nullptr) {
                result_.reasons[parent] = result_.reasons[child];
            } else if (inside == span_of(child)) {
                include(of_child);
            } else if (const auto image = chains_->image(*of_child.chain, inside)) {
                include({of_child.chain, *image});
            }
        }
        if (covered != span && place.chain == nullptr) {
            place = place_on(chain, parent);
        } else if (covered != span) {
            for (const Interval overhang :
                 {Interval{span.begin, covered.begin}, Interval{covered.end, span.end}}) {
                if (const auto image = overhang.empty() ? std::nullopt : chains_->image(chain, overhang))
                    include({&chain, *image});
            }
        }
        if (place.chain != nullptr && !has_enough_blocks(parent)) {
            place = {};
            result_.reasons[parent] = boundary_reason;
        }
        if (result_.reasons[parent].empty()) result_.reasons[parent] = partly_deleted_reason;
        places_[parent] = place;
    }

    void drop_orphans(Nodes family) {
        for (auto node = family.rbegin(); node != family.rend(); ++node) {
            const std::vector<std::size_t>& parents = tree_.nodes[*node].parents;
            if (places_[*node].chain == nullptr || parents.empty() ||
                std::ranges::any_of(parents, [&](std::size_t p) { return places_[p].chain != nullptr; }))
                continue;
            places_[*node] = {};
            result_.reasons[*node] = orphan_reason;
        }
    }

    /// The phase counts from a row's first base, which may not have come along.
    std::optional<std::uint8_t> own_phase(std::size_t node) const {
        const FeatureNode& row = tree_.nodes[node];
        const auto kept = aligned_extent(places_[node].chain->blocks, row.span);
        if (!row.phase || !kept) return row.phase;
        return phase_after(*row.phase, row.strand == Strand::forward ? kept->target.begin - row.span.begin
                                                                     : row.span.end - kept->target.end);
    }

    /// Gives each piece of one coding sequence the phase that the new lengths before it imply. Where the old
    /// phases did not follow from the lengths, as at a ribosomal slip, the count starts afresh.
    void follow_frame(std::vector<std::size_t> pieces, std::size_t parent) {
        std::ranges::sort(pieces, {}, [&](std::size_t piece) { return span_of(piece); });
        if (tree_.nodes[pieces.front()].strand == Strand::reverse) std::ranges::reverse(pieces);
        std::optional<std::uint8_t> old_next;
        std::optional<std::uint8_t> new_next;
        bool is_shifted = false;
        for (const std::size_t piece : pieces) {
            const std::uint8_t old_phase = tree_.nodes[piece].phase.value_or(0);
            if (old_next != old_phase) new_next.reset();
            old_next = phase_after(old_phase, span_of(piece).length());
            if (places_[piece].chain == nullptr) continue;
            const std::uint8_t own = own_phase(piece).value_or(0);
            const std::uint8_t phase = new_next.value_or(own);
            const Position length = places_[piece].span.length();
            const auto kept = aligned_extent(places_[piece].chain->blocks, span_of(piece));
            is_shifted = is_shifted || phase != own || (kept && (kept->target.length() - length) % 3 != 0);
            phases_[piece][phase].push_back(parent);
            new_next = phase_after(phase, length);
        }
        if (is_shifted) ++counts_.shifted_frames;
    }

    /// Coding rows that share an ID are one coding sequence, and so are the other coding rows of a parent.
    void follow_frames(Nodes family) {
        constexpr std::size_t none = std::numeric_limits<std::size_t>::max();
        std::map<std::size_t, int> part_counts;
        for (const std::size_t node : family) {
            if (tree_.nodes[node].role == Role::coding) ++part_counts[tree_.nodes[node].first_part];
        }
        std::map<std::tuple<std::size_t, std::size_t, Strand>, std::vector<std::size_t>> sequences;
        for (const std::size_t node : family) {
            const FeatureNode& row = tree_.nodes[node];
            if (row.role != Role::coding || !row.phase) continue;
            const std::size_t id = part_counts[row.first_part] > 1 ? row.first_part : none;
            if (row.parents.empty()) sequences[{none, row.first_part, row.strand}].push_back(node);
            for (const std::size_t parent : row.parents) {
                if (places_[parent].chain != nullptr) sequences[{parent, id, row.strand}].push_back(node);
            }
        }
        phases_.clear();
        for (auto& [key, pieces] : sequences) follow_frame(std::move(pieces), std::get<0>(key));
    }

    /// Adds the family's present places to the result. False if it has none.
    bool emit(Nodes family, int copy) {
        const std::size_t first = result_.placed.size();
        follow_frames(family);
        for (const std::size_t node : family) {
            if (places_[node].chain != nullptr) emit_node(node, copy);
        }
        const auto added = std::span(result_.placed).subspan(first);
        if (!added.empty() && chains_ != &liftover_) {
            const Position length = (*liftover_.genomes().query)[added.front().record].length;
            Position start = max_position;
            for (const PlacedNode& placed : added) start = std::min(start, placed.span.begin);
            for (PlacedNode& placed : added) placed.span = shifted(placed.span, first_turn(start, length));
        }
        return !added.empty();
    }

    void emit_node(std::size_t node, int copy) {
        const FeatureNode& row = tree_.nodes[node];
        const Place& place = places_[node];
        const auto is_lost = [&](std::size_t other) { return places_[other].chain == nullptr; };
        if (std::ranges::any_of(children_[node], is_lost)) ++counts_.lost_children;
        if (row.role == Role::implied_parent) return;
        if ((row.role == Role::exon || row.role == Role::coding) && !keeps_ends(*place.chain, row.span))
            ++counts_.trimmed;
        PlacedNode placed{node,       copy,           0, place.chain->pairing.query, place.turned(),
                          place.span, own_phase(node)};
        const auto phases = phases_.find(node);
        if (phases == phases_.end()) {
            std::ranges::copy_if(row.parents, std::back_inserter(placed.lost_parents), is_lost);
            result_.placed.push_back(std::move(placed));
            return;
        }
        for (const auto& [phase, parents] : phases->second) {
            placed.phase = phase;
            placed.lost_parents.clear();
            for (const std::size_t parent : row.parents) {
                if (std::ranges::find(parents, parent) == parents.end())
                    placed.lost_parents.push_back(parent);
            }
            result_.placed.push_back(placed);
            ++placed.variant;
        }
    }

    const Liftover& liftover_;
    const FeatureTree& tree_;
    const BlockRule& rule_;
    LiftCounts& counts_;
    std::vector<std::vector<std::size_t>> children_;
    std::map<RecordId, Liftover> circles_;
    PlacedTree result_;

    // Of the family in hand.
    RecordId record_ = 0;
    const Liftover* chains_ = nullptr;
    bool is_duplicated_ = false;
    std::vector<Place> places_;
    std::map<std::size_t, std::map<std::uint8_t, std::vector<std::size_t>>>
        phases_;  // the parents that need each
};

}  // namespace

PlacedTree lift_tree(const Liftover& liftover, const FeatureTree& tree, const BlockRule& rule,
                     LiftCounts& counts) {
    return TreeLifter(liftover, tree, rule, counts).run();
}

}  // namespace orthoweave
