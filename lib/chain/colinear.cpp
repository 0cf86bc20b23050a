#include "lib/chain/colinear.hpp"

#include "lib/chain/links.hpp"
#include "lib/core/parallel.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {
namespace {

constexpr Score scale = 100;

class ColinearCosts final : public LinkCosts {
public:
    ColinearCosts(const ColinearPenalties& penalties, Score match_score)
        : penalties_(penalties), overlap_cost_(scale * match_score) {}

    Score between(const Segment& before, const Segment& after) const override {
        const Point gap{after.block.target - before.block.end().target,
                        after.block.query - before.block.end().query};
        return at_least(gap, gap);
    }

    Score at_least(Point nearest, Point furthest) const override {
        const Position shift =
            std::max({Position{0}, nearest.target - furthest.query, nearest.query - furthest.target});
        const Position distance = std::max<Position>(0, std::min(nearest.target, nearest.query));
        const Position overlap = std::max<Position>(0, -std::min(furthest.target, furthest.query));
        return penalties_.diagonal * shift + penalties_.distance * distance + overlap_cost_ * overlap;
    }

private:
    ColinearPenalties penalties_;
    Score overlap_cost_;
};

std::vector<Segment> best_chain(std::span<const Segment> hsps, const ColinearCosts& costs) {
    std::vector<Segment> scaled(hsps.begin(), hsps.end());
    for (Segment& hsp : scaled) hsp.score *= scale;
    const std::vector<Link> links = link_blocks(scaled, costs);
    std::vector<Segment> chain;
    for (std::size_t at = std::ranges::max_element(links, {}, &Link::total) - links.begin(); at != Link::none;
         at = links[at].previous) {
        chain.push_back(hsps[at]);
    }
    std::ranges::reverse(chain);
    return chain;
}

}  // namespace

std::vector<Segment> best_colinear(std::span<const Segment> hsps, const ColinearPenalties& penalties,
                                   Score match_score, int threads) {
    const ColinearCosts costs(penalties, match_score);
    const auto plots = runs_of(hsps, &Segment::pairing);
    std::vector<std::vector<Segment>> chains(plots.size());
    parallel_for(threads, plots.size(),
                 [&](std::size_t plot) { chains[plot] = best_chain(plots[plot], costs); });
    return joined(std::move(chains));
}

}  // namespace orthoweave
