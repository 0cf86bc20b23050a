#include "lib/rectangle/search.hpp"

#include "lib/core/error.hpp"
#include "lib/rectangle/exits.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

Exits::Method method_for(const RectangleScheme& scheme, const SearchOptions& options) {
    using enum Exits::Method;
    if (options.smawk) return scheme.has(FRESCO_CONVEX) ? convex : concave;
    return options.pareto ? falling : every_gap;
}

/// Takes each point in turn as the end of a diagonal, tries every start and every arrival there, and hands
/// the best for each following gap on to the point where that gap ends.
class Search {
public:
    Search(const RectangleScheme& scheme, const SchemePair& pair, const Band& band,
           const SearchOptions& options)
        : pair_(pair),
          band_(band),
          options_(options),
          corner_(pair.lengths()),
          gain_(scheme, pair),
          paths_(band),
          exits_{Exits(gain_, Arm::target, method_for(scheme, options)),
                 Exits(gain_, Arm::query, method_for(scheme, options))} {}

    std::vector<Block> run(std::uint64_t memory) {
        for (Position target = 1; target <= corner_.target; ++target) {
            const Interval row = band_.row(target);
            Position last_row = target;  // that has this column
            for (Position query = std::max<Position>(1, row.begin); query < row.end; ++query) {
                while (last_row + 1 < corner_.target && band_.row(last_row + 1).begin <= query) ++last_row;
                end_diagonals_at({target, query},
                                 {last_row - target, std::min(row.end, corner_.query) - 1 - query});
            }
            if (paths_.forget_before(target + 1 - options_.diagonals.max_length, best_.link) > memory)
                throw Error(
                    "the search has outgrown --memory; raise that, or narrow it with --band and "
                    "--max-diagonal");
        }
        if (best_.link == no_link)
            throw Error("no alignment is allowed: the scheme forbids all, or the band is too narrow");
        return paths_.blocks_of(best_.link);
    }

private:
    /// A gap that follows must leave a pair of bases for the next diagonal, unless it is the last.
    void end_diagonals_at(Point end, Point longest_gaps) {
        const bool is_last = end.target == corner_.target || end.query == corner_.query;
        for (const Arm arm : both_arms)
            exits_[static_cast<int>(arm)].start(is_last ? 0 : along(arm, longest_gaps));
        for (Diagonal diagonal(pair_, end, options_.diagonals.trims); may_grow(diagonal.block());) {
            diagonal.grow();
            const Block& block = diagonal.block();
            const bool is_cut = !is_last && block.length == options_.diagonals.max_length;
            for_each_way(
                diagonal, options_.pareto && !options_.smawk && !is_last && !is_cut, [&](Exits::Way& way) {
                    for (Exits& exits : exits_) exits.offer(way);
                    if (!is_last && !is_cut) return;
                    FrescoRectangle closed = with_gap_after(
                        way.rectangle,
                        is_last ? Point{corner_.target - end.target, corner_.query - end.query} : Point{});
                    closed.is_last = is_last ? 1 : 0;
                    Arrival& best = is_last ? best_ : paths_.at(end).direct;
                    if (const double total = way.total + gain_(closed); total > best.total)
                        best = {total, 0, paths_.add_link(block, way.previous)};
                });
        }
        for (const Arm arm : both_arms) hand_on(end, arm);
    }

    bool may_grow(const Block& diagonal) const {
        return diagonal.length < options_.diagonals.max_length && diagonal.target > 0 && diagonal.query > 0 &&
               band_.contains({diagonal.target - 1, diagonal.query - 1});
    }

    template <class Visit>
    void for_each_way(const Diagonal& diagonal, bool may_skip, const Visit& visit) {
        const Block& block = diagonal.block();
        Exits::Way way{0, diagonal.rectangle(), block};
        FrescoRectangle& rectangle = way.rectangle;
        const auto visit_after = [&](const Arrival& arrival, Point gap) {
            way.total = arrival.total;
            way.previous = arrival.link;
            rectangle.width = block.length + (rectangle.target_before = gap.target);
            rectangle.height = block.length + (rectangle.query_before = gap.query);
            visit(way);
        };
        if (block.target == 0 || block.query == 0) {
            rectangle.is_first = 1;
            return visit_after({.total = 0}, block.begin());
        }
        paths_.prefetch(block.begin(), {-1, -1});
        const Junction& junction = paths_.at(block.begin());
        // Under a monotone scheme, no gap gains more than none.
        const double most = may_skip ? gain_(rectangle) : -unreachable;
        if (junction.direct.link != no_link) visit_after(junction.direct, {});
        for (const Arm arm : both_arms) {
            const std::vector<Arrival>& arrivals = junction.by_arm[static_cast<int>(arm)];
            const double bar = std::min(exits_[0].bar(), exits_[1].bar());
            auto arrival =
                !may_skip ? arrivals.end() : std::ranges::find_if(arrivals, [&](const Arrival& one) {
                    return one.total + most <= bar;
                });
            while (arrival != arrivals.begin()) {
                --arrival;
                visit_after(*arrival, gap_in(arm, arrival->gap));
            }
        }
    }

    void hand_on(Point end, Arm arm) {
        Exits& exits = exits_[static_cast<int>(arm)];
        const Exits::Way* linked = nullptr;
        LinkId link = no_link;
        std::int32_t gap = 0;
        for (const Exits::Best& best : exits.finish()) {
            const Point step = gap_in(arm, ++gap);
            if (best.total == unreachable) continue;
            const Point next{end.target + step.target, end.query + step.query};
            if (arm == Arm::target) paths_.prefetch(next, {1, 0});
            std::vector<Arrival>& arrivals = paths_.at(next).by_arm[static_cast<int>(arm)];
            Arrival arrival{best.total, gap};
            while (options_.pareto && !arrivals.empty() && arrivals.back().total <= arrival.total)
                arrivals.pop_back();
            if (options_.smawk && !survives(arrival, next, arm, arrivals)) continue;
            if (const Exits::Way& way = exits.way(best); std::exchange(linked, &way) != &way)
                link = paths_.add_link(way.diagonal, way.previous);
            arrival.link = link;
            arrivals.push_back(arrival);
        }
    }

    /// The lead of one arrival over another moves one way as the next rectangle lengthens, so one that trails
    /// at both extremes trails throughout. It drops those that the new one beats.
    bool survives(Arrival& arrival, Point start, Arm arm, std::vector<Arrival>& farther) const {
        const Point gap = gap_in(arm, arrival.gap);
        FrescoRectangle next{start.target,
                             start.query,
                             1,
                             pair_.matches_at(start) ? 1 : 0,
                             pair_.score_at(start),
                             gap.target,
                             gap.query,
                             0,
                             0,
                             1 + gap.target,
                             1 + gap.query,
                             0,
                             0};
        const double low = arrival.total + gain_(next);
        const Point rest = gap_in(arm, along(arm, corner_) - along(arm, start) - 1);
        next.width += next.target_after = rest.target;
        next.height += next.query_after = rest.query;
        const double high = arrival.total + gain_(next);
        arrival.extremes = {low, high};
        if (low == unreachable || high == unreachable) return true;
        while (!farther.empty() && farther.back().extremes[0] <= low && farther.back().extremes[1] <= high)
            farther.pop_back();
        return farther.empty() || farther.back().extremes[0] <= low || farther.back().extremes[1] <= high;
    }

    const SchemePair& pair_;
    const Band& band_;
    SearchOptions options_;
    Point corner_;
    RectangleGain gain_;
    Paths paths_;
    std::array<Exits, 2> exits_;
    Arrival best_;
};

}  // namespace

std::vector<Block> best_path(const RectangleScheme& scheme, const SchemePair& pair, const Band& band,
                             const SearchOptions& options, std::uint64_t memory) {
    return Search(scheme, pair, band, options).run(memory);
}

std::uint64_t search_memory(const Band& band, const SearchOptions& options) {
    constexpr double bytes_per_row = 400;  // the band, the guide and the path
    const Position rows = band.lengths().target + 1;
    // The rows in use reach back by a diagonal, and ahead by a gap.
    double junctions = 0;
    double most_arrivals = 0;
    double most_junctions = 0;
    double arrivals = 0;
    const auto account = [&](Position row, double sign) {
        const auto width = static_cast<double>(band.row(row).length());
        const double kept = options.smawk ? 8 : options.pareto ? 16 + width / 16 : width;
        junctions += sign * width;
        arrivals += sign * width * std::min(width, kept);
    };
    for (Position row = 0, ahead = 0; row < rows; ++row) {
        for (; ahead < rows && band.row(ahead).begin < band.row(row).end; ++ahead) account(ahead, 1);
        if (row > options.diagonals.max_length) account(row - options.diagonals.max_length - 1, -1);
        most_junctions = std::max(most_junctions, junctions);
        most_arrivals = std::max(most_arrivals, arrivals);
    }
    return Paths::bytes_for(most_junctions, most_arrivals) +
           static_cast<std::uint64_t>(bytes_per_row * static_cast<double>(rows));
}

}  // namespace orthoweave
