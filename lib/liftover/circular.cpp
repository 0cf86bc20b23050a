#include "lib/liftover/liftover.hpp"

namespace orthoweave {

namespace {

/// An aligner may leave this many bases unaligned where an origin cuts an alignment in two.
constexpr Position max_gap_at_origin = 1000;

/// Where `after` must be moved to in the query, if it continues `before` across an origin.
std::optional<Position> turn_to_continue(const Alignment& before, const Alignment& after, Point lengths) {
    if (before.pairing != after.pairing) return std::nullopt;
    const Point gap{after.begin().target - before.end().target, after.begin().query - before.end().query};
    const Position turn = first_turn(gap.query, lengths.query);
    const bool crosses_target =
        before.end().target <= lengths.target && after.begin().target >= lengths.target;
    const bool crosses_query =
        (before.end().query - 1) / lengths.query != (after.begin().query + turn) / lengths.query;
    const bool is_close =
        gap.target >= 0 && gap.target <= max_gap_at_origin && gap.query + turn <= max_gap_at_origin;
    return is_close && (crosses_target || crosses_query) ? std::optional(turn) : std::nullopt;
}

}  // namespace

Liftover Liftover::unrolled(RecordId record) const {
    std::vector<Alignment> joined;
    std::multimap<Position, std::size_t> by_end;
    const std::vector<const Alignment*> members = chains_over(record, {0, max_position});
    for (const Position lap : {0, 1}) {
        for (const Alignment* member : members) {
            const Point lengths = genomes_.known_lengths(member->pairing, "lifting a circular sequence");
            Alignment chain = *member;
            shift(chain.blocks, {lap * lengths.target, 0});
            auto before = by_end.lower_bound(chain.begin().target - max_gap_at_origin);
            const auto last = by_end.upper_bound(chain.begin().target);
            std::optional<Position> turn;
            while (before != last && !(turn = turn_to_continue(joined[before->second], chain, lengths)))
                ++before;
            std::size_t place = joined.size();
            if (turn) {
                place = before->second;
                by_end.erase(before);
                shift(chain.blocks, {0, *turn});
                for (const Block& block : chain.blocks) append_block(joined[place].blocks, block);
                joined[place].score += chain.score;
            } else {
                joined.push_back(std::move(chain));
            }
            by_end.emplace(joined[place].end().target, place);
        }
    }
    return {genomes_, std::move(joined), options_};
}

}  // namespace orthoweave
