#include "lib/measure/pooling.hpp"

#include <numeric>

namespace orthoweave {

std::vector<std::vector<PooledSpan>> pooled(std::span<const IntervalSet> sets, std::size_t limit) {
    for (Position grain = 0;; grain = std::max<Position>(100, grain * 3 / 2)) {
        std::vector<std::vector<PooledSpan>> pools(sets.size());
        std::size_t count = 0;
        for (std::size_t i = 0; i < sets.size() && count <= limit; ++i) {
            std::vector<PooledSpan>& pool = pools[i];
            for (const Interval span : sets[i]) {
                if (pool.empty() || span.end - pool.back().span.begin > grain) {
                    if (++count > limit) break;
                    pool.push_back({span});
                }
                pool.back().span.end = span.end;
                pool.back().covered += span.length();
            }
        }
        if (count <= limit) return pools;
    }
}

std::vector<bool> with_room_for_exons(std::span<const Gene> genes, std::size_t limit) {
    std::vector<std::size_t> order(genes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
        return std::tuple<const std::string&, Strand, Position>(genes[i].sequence, genes[i].strand,
                                                                genes[i].span().begin);
    });
    const auto length = [&](std::size_t i) { return genes[i].span().length(); };
    // A locus is a run of transcripts that overlap on one strand.
    std::vector<bool> leads_locus(genes.size());
    for (std::size_t next = 0; next < order.size();) {
        std::size_t longest = order[next];
        const Gene& first = genes[longest];
        for (Position end = first.span().end; next < order.size(); ++next) {
            const Gene& gene = genes[order[next]];
            if (gene.sequence != first.sequence || gene.strand != first.strand || gene.span().begin >= end)
                break;
            end = std::max(end, gene.span().end);
            if (length(order[next]) > length(longest)) longest = order[next];
        }
        leads_locus[longest] = true;
    }
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
        return std::pair<bool, Position>(leads_locus[i], length(i));
    });
    std::vector<bool> has_room(genes.size());
    for (const std::size_t i : order) {
        has_room[i] = genes[i].exons.size() <= limit;
        if (has_room[i]) limit -= genes[i].exons.size();
    }
    return has_room;
}

}  // namespace orthoweave
