#include "lib/variants/layout.hpp"

#include <queue>

#include "lib/variants/ends.hpp"

namespace orthoweave::variants {
namespace {

/// Fewer bases may align by chance, where a gap is searched with a low threshold.
constexpr Position min_beyond_chance = 50;

std::vector<Strip> strips_of(std::span<const Piece> pieces, const Evidence& evidence) {
    std::vector<Strip> strips;
    for (const Piece& piece : pieces) strips.push_back({piece, evidence.of_won(piece)});
    return strips;
}

class Untangler {
public:
    Untangler(std::span<const Piece> pieces, const GenomePair& genomes, const Evidence& evidence,
              const CallOptions& options, AssemblyPair& assemblies)
        : pieces_(pieces),
          genomes_(genomes),
          evidence_(evidence),
          options_(options),
          assemblies_(assemblies),
          order_(strips_of(pieces, evidence)),
          exit_of_(pieces.size(), no_group) {}

    Layout run() {
        // Stray repeats go first, even long ones, as they would keep true neighbours apart.
        from_smallest([&](StripId id) {
            if (is_stray(id) && simpler_than(id) == no_strip) take_out(id);
            return false;
        });
        from_smallest([&](StripId id) {
            const StripId neighbour = simpler_than(id);
            take_out(neighbour != no_strip ? neighbour : id);
            return true;
        });
        judge_ends();
        // What left later is larger, and its fate decides that of what left it.
        for (std::size_t i = exits_.size(); i-- > 0;) decide(exits_[i]);
        give_each_target_a_syntenic_group();
        return layout();
    }

private:
    /// How a strip left the order, and what lay round it then.
    struct Exit {
        StripId id;
        Group group;
        Position aligned;
        bool is_stray;
        std::array<StripId, 4> neighbours;  // two in the target, then two in the query
        bool leaves_target_whole = false;   // its neighbours there could then be joined
        bool leaves_query_whole = false;
        std::array<End, 2> ends{};
        bool joins_strangers = false;  // it pairs two whole chromosomes that are not counterparts
        bool is_anchor = false;        // it is in place, and its ends are no accidents of assembly
    };

    /// The visitor says whether it wants to see the strip again, if that is still present.
    void from_smallest(const std::function<bool(StripId)>& visit) {
        using Entry = std::pair<Position, StripId>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        for (StripId id = 0; id < order_.size(); ++id) {
            if (order_.is_present(id)) queue.emplace(weight(id), id);
        }
        while (!queue.empty()) {
            const auto [aligned, id] = queue.top();
            queue.pop();
            if (order_.is_present(id) && (weight(id) > aligned || visit(id))) queue.emplace(weight(id), id);
        }
    }

    Position weight(StripId id) const { return order_[id].support.aligned; }
    bool is_weak(StripId id) const { return !evidence_.suffices(order_[id].support); }

    /// Such a strip is too often in line by chance for anything else to be moved for its sake alone.
    bool is_repeat(StripId id) const { return is_weak(id) && 2 * order_[id].support.unique < weight(id); }

    /// On how many sides it would join a flank if it were turned round; 0 if that is no fair explanation.
    int inversion_flanks(StripId id) const {
        const Strip& strip = order_[id];
        int flanks = 0;
        Position widest_gap = 0;
        bool is_seen = false;
        for (const Direction side : both_sides) {
            const StripId flank = order_.flank_if_inverted(id, side);
            if (flank == no_strip) continue;
            const Interval target = between(strip.target, order_[flank].target);
            const Interval query = between(strip.query, order_[flank].query);
            ++flanks;
            widest_gap = std::max({widest_gap, target.length(), query.length()});
            is_seen = is_seen || (!assemblies_.target.is_interrupted(strip.pairing.target, target) &&
                                  !assemblies_.query.is_interrupted(strip.pairing.query, query));
        }
        if (!is_seen || strip.target.length() < options_.min_size) return 0;
        // A copy of a repeat may lie between two flanks by chance, and anything beside one, but seldom
        // snugly.
        const bool is_snug = widest_gap <= strip.target.length() / 10;
        const bool fits = flanks == 1     ? is_snug && !is_weak(id)
                          : is_repeat(id) ? is_snug
                                          : !is_weak(id) || widest_gap <= strip.target.length();
        return fits ? flanks : 0;
    }

    /// Whether it runs nearly to the end of a sequence on both sides, as a whole short contig does.
    bool spans_its_overlap(const Strip& strip) const {
        const auto rest = [](Interval span, Direction side, Position length) {
            return side == Direction::left ? span.begin : length - span.end;
        };
        return std::ranges::all_of(both_sides, [&](Direction side) {
            return std::min(rest(strip.target, side, (*genomes_.target)[strip.pairing.target].length),
                            rest(strip.query, facing(side, strip.pairing.strand),
                                 (*genomes_.query)[strip.pairing.query].length)) <= strip.support.aligned / 2;
        });
    }

    bool is_stray(StripId id) const {
        if (!is_weak(id) || inversion_flanks(id) > 0) return false;
        const bool is_alone = std::ranges::count(order_.neighbours(id), no_strip) == 4;
        return !is_alone && !spans_its_overlap(order_[id]);
    }

    /// A short strip between two events is in its place, although it is smaller than they are. So this gives
    /// a neighbour whose own event would put the strip in line, and would mend more breaks than moving it.
    StripId simpler_than(StripId id) const {
        const auto mended = std::max<std::size_t>(inversion_flanks(id), order_.pairs_without(id).size());
        if (mended >= (is_repeat(id) ? 1U : 2U) || weight(id) < min_beyond_chance) return no_strip;
        for (const StripId other : order_.neighbours(id)) {
            if (other == no_strip) continue;
            if (inversion_flanks(other) == 2 &&
                !(is_repeat(order_.beside_in_target(other, Direction::left)) &&
                  is_repeat(order_.beside_in_target(other, Direction::right))))
                return other;
            if (is_repeat(id)) continue;
            const std::vector<StripOrder::Pair> pairs = order_.pairs_without(other);
            if (pairs.size() <= mended) continue;
            for (const auto& [left, right] : pairs) {
                if ((left == id || right == id) &&
                    (pairs.size() == 2 || weight(left) + weight(right) >= weight(other)))
                    return other;
            }
        }
        return no_strip;
    }

    void take_out(StripId id) {
        Exit exit{id, {order_[id]}, weight(id), is_stray(id), order_.neighbours(id)};
        const std::vector<StripOrder::Pair> pairs = order_.pairs_without(id);
        const auto joins = [&](StripId a, StripId b) {
            return std::ranges::count(pairs, StripOrder::Pair(std::minmax(a, b))) > 0;
        };
        exit.leaves_target_whole = joins(exit.neighbours[0], exit.neighbours[1]);
        exit.leaves_query_whole = joins(exit.neighbours[2], exit.neighbours[3]);
        if (inversion_flanks(id) > 0) {
            exit.group.kind = LargeKind::inversion;
            order_.invert(id);
        } else {
            order_.remove(id);
        }
        exit_of_[id] = exits_.size();
        exits_.push_back(exit);
    }

    /// For each piece, the first exit that it took part in.
    std::vector<std::size_t> exits_of_pieces() const {
        std::vector<std::size_t> exits = exit_of_;
        // But for an inversion, which has an exit of its own, a strip is joined to one of a lower number.
        for (StripId id = 0; id < exits.size(); ++id) {
            if (exits[id] == no_group) exits[id] = exits[order_.joined_to(id)];
        }
        return exits;
    }

    /// The exit by which a strip left for good, as part of whatever it had been joined to.
    const Exit& last_exit(StripId id) {
        if (last_strips_.empty()) {
            for (StripId i = 0; i < order_.size(); ++i)
                last_strips_.push_back(order_.joined_to(i) == no_strip ? i : order_.joined_to(i));
        }
        while (last_strips_[id] != id) id = last_strips_[id] = last_strips_[last_strips_[id]];
        return exits_[exit_of_[id]];
    }

    void judge_ends() {
        std::vector<Piece> kept;
        const std::vector<std::size_t> exits = exits_of_pieces();
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            if (!exits_[exits[i]].is_stray) kept.push_back(pieces_[i]);
        }
        const EndJudge judge(kept, assemblies_);
        whole_queries_ = judge.whole_queries();
        for (Exit& exit : exits_) {
            if (exit.is_stray || exit.group.kind == LargeKind::inversion) continue;
            exit.ends = {judge(exit.group, Direction::left), judge(exit.group, Direction::right)};
            exit.joins_strangers = judge.are_strangers(exit.group.pairing);
            if (std::ranges::count(exit.ends, End::cut) > 0) cut_queries_.insert(exit.group.pairing.query);
        }
    }

    void decide(Exit& exit) {
        Group& group = exit.group;
        group.frame = group.pairing.strand;
        if (exit.is_stray) return;
        if (group.kind == LargeKind::inversion) {
            const Exit& host = last_exit(exit.id);
            exit.is_stray = host.is_stray;
            group.frame = host.group.frame;
            return;
        }
        const Exit* query_host = nullptr;
        bool leaves_an_anchor = false;
        for (std::size_t i = 0; i < exit.neighbours.size(); ++i) {
            if (exit.neighbours[i] == no_strip) continue;
            const Exit& neighbour = last_exit(exit.neighbours[i]);
            if (neighbour.is_stray) continue;
            leaves_an_anchor = leaves_an_anchor || neighbour.is_anchor;
            if (i >= 2 && (query_host == nullptr || neighbour.aligned > query_host->aligned))
                query_host = &neighbour;
        }
        const auto broken = std::ranges::count(exit.ends, End::broken);
        const bool is_cut = std::ranges::count(exit.ends, End::cut) > 0;
        // The largest part of a contig is where the contig belongs, unless the target closes behind it.
        const bool has_left_its_place = query_host != nullptr || exit.leaves_target_whole;
        const bool is_moved_tip = !is_cut && leaves_an_anchor &&
                                  (has_left_its_place || !cut_queries_.contains(group.pairing.query));
        const bool has_moved = (exit.joins_strangers && !is_cut) || (broken == 2 && has_left_its_place) ||
                               (broken == 1 && (exit.leaves_query_whole || is_moved_tip));
        exit.is_anchor = !has_moved && !is_cut;
        if (!has_moved) return;
        if (query_host != nullptr) group.frame = query_host->group.frame;
        group.kind = group.pairing.strand == group.frame ? LargeKind::translocation
                                                         : LargeKind::inverted_translocation;
    }

    /// A sequence cannot have moved as a whole, so its largest part is taken to have stayed.
    void give_each_target_a_syntenic_group() {
        std::map<RecordId, Exit*> best;
        const auto rank = [](const Exit& exit) {
            return std::pair(exit.group.kind == LargeKind::syntenic, exit.aligned);
        };
        for (Exit& exit : exits_) {
            if (exit.is_stray) continue;
            Exit*& chosen = best[exit.group.pairing.target];
            if (chosen == nullptr || rank(exit) > rank(*chosen)) chosen = &exit;
        }
        for (const auto& [record, exit] : best) exit->group.kind = LargeKind::syntenic;
    }

    Layout layout() const {
        Layout layout{.group_of = exits_of_pieces(), .whole_queries = whole_queries_};
        for (const Exit& exit : exits_) layout.groups.push_back(exit.group);
        for (std::size_t& group : layout.group_of) {
            if (exits_[group].is_stray) group = no_group;
        }
        for (const Seam& seam : order_.seams()) {
            if (layout.group_of[seam.strip] != no_group) layout.seams.push_back(seam);
        }
        return layout;
    }

    std::span<const Piece> pieces_;
    const GenomePair& genomes_;
    const Evidence& evidence_;
    const CallOptions& options_;
    AssemblyPair& assemblies_;
    StripOrder order_;
    std::vector<Exit> exits_;
    std::vector<std::size_t> exit_of_;  // by strip
    std::set<RecordId> whole_queries_;
    std::set<RecordId> cut_queries_;    // those that are known to be contigs, and no whole chromosomes
    std::vector<StripId> last_strips_;  // shortcuts along `joined_to`
};

}  // namespace

Layout lay_out(std::span<const Piece> pieces, const GenomePair& genomes, const Evidence& evidence,
               const CallOptions& options, AssemblyPair& assemblies) {
    return Untangler(pieces, genomes, evidence, options, assemblies).run();
}

}  // namespace orthoweave::variants
