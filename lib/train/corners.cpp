#include "lib/train/corners.hpp"

#include "lib/core/parallel.hpp"
#include "lib/core/stage.hpp"
#include "lib/train/maximal_chain.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

/// Counts the distinct pairs of the HSPs that it is given.
class PairSet {
public:
    void add(const Segment& hsp) {
        IntervalSet& spans = diagonals_[{hsp.pairing, hsp.block.begin().diagonal()}];
        size_ -= total_length(spans);
        spans.push_back(hsp.block.target_span());
        spans = united(std::move(spans));
        size_ += total_length(spans);
    }
    Position size() const { return size_; }

private:
    std::map<std::pair<Pairing, Position>, IntervalSet> diagonals_;
    Position size_ = 0;
};

Position distinct_pairs(std::span<const ChainLink> chain) {
    // Only their loose ends can overlap.
    constexpr Position reach = 2 * longest_loose_end;
    Position pairs = 0;
    for (std::size_t i = 0; i < chain.size(); ++i) {
        const Segment& hsp = *chain[i].hsp;
        IntervalSet shared;
        for (std::size_t j = i; j-- > 0 && chain[j].core.target.end + reach > chain[i].core.target.begin;) {
            const Segment& earlier = *chain[j].hsp;
            if (earlier.pairing == hsp.pairing &&
                earlier.block.begin().diagonal() == hsp.block.begin().diagonal())
                shared.push_back(intersection(earlier.block.target_span(), hsp.block.target_span()));
        }
        pairs += hsp.block.length - (shared.empty() ? 0 : total_length(united(std::move(shared))));
    }
    return pairs;
}

/// A link that fits into the maximal chain leaves it maximal.
bool fit_in(std::vector<ChainLink>& chain, const ChainLink& link) {
    const auto after =
        std::ranges::partition_point(chain, [&](const ChainLink& other) { return other.precedes(link); });
    if (after != chain.end() && !link.precedes(*after)) return false;
    chain.insert(after, link);
    return true;
}

Score score_of(const ChainLink& link) { return link.hsp->score; }

std::span<const ChainLink> reaching(Score threshold, std::span<const ChainLink> falling) {
    return falling.first(std::ranges::upper_bound(falling, threshold, std::greater(), score_of) -
                         falling.begin());
}

/// How the counts of one target record change at each score.
Curve steps_of(std::span<const Segment> hsps) {
    std::vector<Segment> falling(hsps.begin(), hsps.end());
    std::ranges::stable_sort(falling, std::greater(), &Segment::score);
    std::vector<ChainLink> links = lay_out(falling);
    std::ranges::stable_sort(links, std::greater(), score_of);
    const auto by_score = runs_of<const Segment>(falling, &Segment::score);

    Curve steps;
    CurvePoint last;
    PairSet all;
    std::vector<ChainLink> chain;
    std::vector<ChainLink> hopeful;
    const std::size_t stage = std::max<std::size_t>(8, by_score.size() / 32);
    for (std::size_t i = 0; i < by_score.size(); ++i) {
        // Most links cannot beat the chain even with all the help of the next thresholds.
        if (i % stage == 0)
            hopeful = on_chains_of(
                weight_of(chain),
                reaching(by_score[std::min(i + stage, by_score.size()) - 1].front().score, links));
        const Score threshold = by_score[i].front().score;
        const std::span<const ChainLink> usable = reaching(threshold, hopeful);
        const std::span<const ChainLink> fresh = usable.subspan(reaching(threshold + 1, hopeful).size());
        if (!std::ranges::all_of(fresh, [&](const ChainLink& link) { return fit_in(chain, link); }))
            chain = maximal_chain(usable);
        for (const Segment& hsp : by_score[i]) all.add(hsp);

        const Position right = fresh.empty() ? last.right : distinct_pairs(chain);
        steps.push_back({threshold, right - last.right, all.size() - right - last.wrong});
        last = {threshold, right, all.size() - right};
    }
    return steps;
}

}  // namespace

Curve sweep_thresholds(std::vector<Segment> hsps, int threads) {
    const auto records = sort_by_target_record(hsps);
    std::vector<Curve> parts(records.size());
    parallel_for(threads, records.size(), [&](std::size_t i) { parts[i] = steps_of(records[i]); });
    Curve steps = joined(std::move(parts));
    std::ranges::sort(steps, std::greater(), &CurvePoint::threshold);
    Curve curve;
    CurvePoint sum;
    for (const CurvePoint& step : steps) {
        sum = {step.threshold, sum.right + step.right, sum.wrong + step.wrong};
        (!curve.empty() && curve.back().threshold == step.threshold ? curve.back() : curve.emplace_back()) =
            sum;
    }
    return curve;
}

CurvePoint counts_at(const Curve& curve, Score threshold) {
    const auto below = std::ranges::upper_bound(curve, threshold, std::greater(), &CurvePoint::threshold);
    return below == curve.begin() ? CurvePoint{threshold}
                                  : CurvePoint{threshold, (below - 1)->right, (below - 1)->wrong};
}

std::optional<Score> corner_under(const Curve& curve, std::size_t point) {
    if (point + 1 >= curve.size() || curve[point + 1].wrong <= curve[point].wrong) return std::nullopt;
    return curve[point + 1].threshold + 1;
}

Curve corners_of(const Curve& curve) {
    Curve corners;
    for (std::size_t i = 0; i < curve.size(); ++i) {
        if (const auto corner = corner_under(curve, i))
            corners.push_back({*corner, curve[i].right, curve[i].wrong});
    }
    return corners;
}

CornerTally compare_at_corners(const Curve& first, const Curve& other) {
    CornerTally tally;
    for (const CurvePoint& corner : corners_of(first)) {
        CurvePoint within;  // the other's best with no more wrong pairs
        std::size_t beyond = 0;
        for (std::size_t i = 0; i < other.size(); ++i) {
            if (other[i].wrong > corner.wrong) continue;
            if (other[i].right >= within.right) within = other[i];
            beyond = i + 1;
        }
        if (corner.right < within.right) {
            ++tally.lost;
        } else if (within.wrong == corner.wrong && beyond < other.size()) {
            ++(corner.right > within.right ? tally.won : tally.tied);
        } else if (beyond < other.size()) {
            ++(corner.right > std::max(within.right, other[beyond].right) ? tally.won : tally.tied);
        }
    }
    return tally;
}

}  // namespace orthoweave
