#include "lib/posterior/accuracy.hpp"

#include <numeric>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace orthoweave {

namespace {

struct PathEnd {
    double total = 0;
    std::int64_t pair = -1;
};

/// Keeps their order within a target position, which is that of falling query positions.
std::vector<LikelyPair> by_target(std::span<const LikelyPair> pairs, Position target_length) {
    std::vector<std::size_t> starts(target_length + 1);
    for (const LikelyPair& pair : pairs) ++starts[pair.target + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<LikelyPair> sorted(pairs.size());
    for (const LikelyPair& pair : pairs) sorted[starts[pair.target]++] = pair;
    return sorted;
}

}  // namespace

std::vector<LikelyPair> most_accurate_path(std::span<const LikelyPair> pairs, Point lengths,
                                           double run_cost) {
    const std::vector<LikelyPair> sorted = by_target(pairs, lengths.target);
    std::vector<PathEnd> best_before(lengths.query + 1);  // a Fenwick tree
    std::vector<PathEnd> latest_at(lengths.query + 1);    // by the query position after the pair
    std::vector<std::int64_t> previous(sorted.size());
    PathEnd best{-std::numeric_limits<double>::infinity()};
    for (std::int64_t i = 0; i < std::ssize(sorted); ++i) {
        const LikelyPair& pair = sorted[i];
        PathEnd from;
        for (Position node = pair.query; node > 0; node &= node - 1) {
            if (best_before[node].total > from.total) from = best_before[node];
        }
        from.total -= run_cost;
        if (const PathEnd& run = latest_at[pair.query];
            run.pair >= 0 && sorted[run.pair].target + 1 == pair.target && run.total >= from.total)
            from = run;
        previous[i] = from.pair;
        const PathEnd end = latest_at[pair.query + 1] = {from.total + pair.chance, i};
        for (Position node = pair.query + 1; node <= lengths.query && best_before[node].total < end.total;
             node += node & -node)
            best_before[node] = end;
        if (end.total > best.total) best = end;
    }
    std::vector<LikelyPair> path;
    for (std::int64_t at = best.pair; at >= 0; at = previous[at]) path.push_back(sorted[at]);
    std::ranges::reverse(path);
    return path;
}

}  // namespace orthoweave
