#include "lib/measure/arrangement.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "lib/core/stage.hpp"

namespace orthoweave {
namespace {

/// The bases of one record that have been taken so far.
class TakenBases {
public:
    /// Gives the number of its bases that were still free.
    Position take(Interval span) {
        Position free = span.length();
        Interval merged = span;
        auto next = begin_by_end_.lower_bound(span.begin);
        for (; next != begin_by_end_.end() && next->second <= span.end; next = begin_by_end_.erase(next)) {
            const Interval taken{next->second, next->first};
            free -= intersection(taken, span).length();
            merged = hull(merged, taken);
        }
        begin_by_end_.emplace_hint(next, merged.end, merged.begin);
        return free;
    }

private:
    std::map<Position, Position> begin_by_end_;
};

/// Where the alignments of one query record put it. They are in the order of the target.
struct Home {
    RecordId target = 0;
    Position middle = 0;
    bool is_turned = false;

    static Home of(std::span<const Outline*> outlines) {
        // A record that has only weaker copies is placed by those.
        const bool has_best = std::ranges::any_of(outlines, &Outline::is_best);
        const auto weight = [&](const Outline* outline) {
            return outline->is_best || !has_best ? outline->pairs : 0;
        };
        std::span<const Outline*> main;
        Position most = 0;
        for (const auto run :
             runs_of(outlines, [](const Outline* outline) { return outline->pairing.target; })) {
            Position pairs = 0;
            for (const Outline* outline : run) pairs += weight(outline);
            if (pairs > most) std::tie(main, most) = std::pair(run, pairs);
        }
        Home home{main.front()->pairing.target};
        Position passed = 0;
        Position reversed = 0;
        for (const Outline* outline : main) {
            if (2 * passed < most)
                home.middle = std::midpoint(outline->target_span().begin, outline->target_span().end);
            passed += weight(outline);
            if (outline->pairing.strand == Strand::reverse) reversed += weight(outline);
        }
        home.is_turned = 2 * reversed > most;
        return home;
    }
};

/// The gap in each genome between one rectangle and the next. An overlap counts as a gap.
Point gaps_between(const Rectangle& before, const Rectangle& after) {
    return {std::abs(after.target.begin - before.target.end), std::abs(after.query.begin - before.query.end)};
}

}  // namespace

void mark_best(std::span<Outline> outlines) {
    for (const auto on_record :
         runs_of(outlines, [](const Outline& outline) { return outline.pairing.target; })) {
        std::vector<Outline*> strongest_first;
        for (Outline& outline : on_record) strongest_first.push_back(&outline);
        std::ranges::stable_sort(strongest_first, std::greater(), [](const Outline* outline) {
            return std::pair(outline->score, outline->pairs);
        });
        TakenBases taken;
        for (Outline* outline : strongest_first) {
            Position free = 0;
            Position all = 0;
            for (const Piece& piece : outline->pieces) {
                free += taken.take(piece.area.target);
                all += piece.area.target.length();
            }
            outline->is_best = 2 * free > all;
        }
    }
}

void link_neighbours(std::span<Outline> outlines) {
    constexpr Position longest_gap = 1'000'000;
    for (std::ptrdiff_t i = 0; i < std::ssize(outlines); ++i) {
        Outline& outline = outlines[i];
        Position shortest = longest_gap;
        outline.follows = 0;
        for (int back = 1; back <= std::min<std::ptrdiff_t>(i, max_places_back); ++back) {
            const Outline& other = outlines[i - back];
            if (other.pairing != outline.pairing) continue;
            const Rectangle& last = other.pieces.back().area;
            if (last.target.end >= outline.target_span().end || last.query.end >= outline.query_span().end)
                continue;
            const Point gaps = gaps_between(last, outline.pieces.front().area);
            if (const Position gap = std::max(gaps.target, gaps.query); gap < shortest)
                std::tie(shortest, outline.follows) = std::pair(gap, back);
        }
    }
}

Arrangement Arrangement::as_given(const Genome& genome) {
    Arrangement arrangement{std::vector<RecordId>(genome.size()), std::vector<bool>(genome.size())};
    std::iota(arrangement.order.begin(), arrangement.order.end(), 0);
    return arrangement;
}

Arrangement Arrangement::following_target(const Sketch& sketch) {
    std::vector<std::vector<const Outline*>> by_query(sketch.query.size());
    for (const Outline& outline : sketch.outlines) by_query[outline.pairing.query].push_back(&outline);
    Arrangement arrangement = as_given(sketch.query);
    std::vector<Home> homes(sketch.query.size(), {sketch.target.size()});
    for (const RecordId id : arrangement.order) {
        if (!by_query[id].empty()) homes[id] = Home::of(by_query[id]);
        arrangement.turned[id] = homes[id].is_turned;
    }
    std::ranges::stable_sort(arrangement.order, {},
                             [&](RecordId id) { return std::pair(homes[id].target, homes[id].middle); });
    return arrangement;
}

std::vector<Ribbon> joined_ribbons(std::vector<Ribbon> parts, double bridged) {
    std::ranges::stable_sort(parts, {}, &Ribbon::target_begin);
    std::vector<Ribbon> ribbons;
    // The last ribbon that ended in each stretch of the query's row, for each direction.
    std::map<std::pair<bool, Position>, std::size_t> ending_in;
    const auto stretch_of = [&](double at) { return static_cast<Position>(std::floor(at / bridged)); };
    for (const Ribbon& part : parts) {
        std::size_t chosen = ribbons.size();
        for (const Position step : {-1, 0, 1}) {
            const auto found = ending_in.find({part.is_inverted(), stretch_of(part.query_begin) + step});
            if (found == ending_in.end()) continue;
            const Ribbon& other = ribbons[found->second];
            if (std::abs(other.target_end - part.target_begin) <= bridged &&
                std::abs(other.query_end - part.query_begin) <= bridged &&
                (chosen == ribbons.size() || other.pairs > ribbons[chosen].pairs))
                chosen = found->second;
        }
        if (chosen == ribbons.size()) {
            ribbons.push_back(part);
        } else {
            Ribbon& ribbon = ribbons[chosen];
            ribbon.target_end = std::max(ribbon.target_end, part.target_end);
            ribbon.query_end = part.is_inverted() ? std::min(ribbon.query_end, part.query_end)
                                                  : std::max(ribbon.query_end, part.query_end);
            ribbon.pairs += part.pairs;
        }
        ending_in[{part.is_inverted(), stretch_of(ribbons[chosen].query_end)}] = chosen;
    }
    return ribbons;
}

}  // namespace orthoweave
