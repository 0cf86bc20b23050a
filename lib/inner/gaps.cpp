#include "lib/inner/gaps.hpp"

#include <numeric>
#include <optional>
#include <tuple>

namespace orthoweave {
namespace {

Rectangle between(Point from, Point to) { return {{from.target, to.target}, {from.query, to.query}}; }

Position size_of(const Rectangle& gap) { return gap.target.length() + gap.query.length(); }

class GapFinder {
public:
    GapFinder(std::span<const Alignment> alignments, const InnerOptions& options)
        : alignments_(alignments), options_(options), ends_(alignments.size()) {}

    std::vector<InnerGap> find() {
        std::vector<std::size_t> recent;
        for (std::size_t index = 0; index < alignments_.size(); ++index) {
            std::erase_if(recent, [&](std::size_t earlier) {
                return gap(earlier, index).target.length() >= options_.window;
            });
            options_.rule == InnerRule::paper ? meet_nearest(recent, index) : meet_like_lastz(recent, index);
            recent.push_back(index);
        }
        std::vector<InnerGap> gaps;
        const Position reach = options_.beyond_ends;
        for (std::size_t index = 0; index < alignments_.size(); ++index) {
            const Ends& ends = ends_[index];
            const Point begin = alignments_[index].begin();
            const Point end = alignments_[index].end();
            if (ends.before) gaps.push_back(*ends.before);
            if (ends.after) gaps.push_back(*ends.after);
            const auto add = [&](const Rectangle& area) {
                gaps.push_back({alignments_[index].pairing, area, alignments_[index].score});
            };
            if (ends.begins_run) add(between({begin.target - reach, begin.query - reach}, begin));
            if (ends.ends_run) add(between(end, {end.target + reach, end.query + reach}));
        }
        return gaps;
    }

private:
    struct Ends {
        std::optional<InnerGap> before;
        std::optional<InnerGap> after;
        bool begins_run = true;
        bool ends_run = true;
    };

    Rectangle gap(std::size_t earlier, std::size_t later) const {
        return between(alignments_[earlier].end(), alignments_[later].begin());
    }

    bool is_adjacent(const Rectangle& area) const {
        return area.target.length() >= 0 && area.query.length() >= 0 && area.query.length() < options_.window;
    }

    void keep_smaller(std::optional<InnerGap>& kept, std::size_t earlier, std::size_t later) const {
        const Rectangle area = gap(earlier, later);
        if (kept && size_of(area) >= size_of(kept->area)) return;
        kept = {alignments_[later].pairing, area,
                std::min(alignments_[earlier].score, alignments_[later].score)};
    }

    /// Each alignment is adjacent to the nearest before it, and to the nearest after it.
    void meet_nearest(std::span<const std::size_t> recent, std::size_t index) {
        for (const std::size_t earlier : recent) {
            const Rectangle area = gap(earlier, index);
            if (!is_adjacent(area)) continue;
            keep_smaller(ends_[earlier].after, earlier, index);
            keep_smaller(ends_[index].before, earlier, index);
            ends_[earlier].ends_run = ends_[index].begins_run = false;
        }
    }

    /// An alignment that overlaps one on a nearby diagonal has no search before it. Any other continues the
    /// nearest that has not been continued.
    void meet_like_lastz(std::span<const std::size_t> recent, std::size_t index) {
        Ends& ends = ends_[index];
        for (auto earlier = recent.rbegin(); earlier != recent.rend() && ends.ends_run; ++earlier) {
            const Rectangle area = gap(*earlier, index);
            if (std::min(area.target.length(), area.query.length()) >= 0 ||
                std::abs(area.target.length() - area.query.length()) > options_.window)
                continue;
            ends.begins_run = false;
            const Rectangle advance = between(alignments_[*earlier].end(), alignments_[index].end());
            (advance.target.empty() || advance.query.empty() ? ends : ends_[*earlier]).ends_run = false;
        }
        if (!ends.begins_run) return;
        for (const std::size_t earlier : recent) {
            const Rectangle area = gap(earlier, index);
            if (!is_adjacent(area)) continue;
            if (ends_[earlier].ends_run) keep_smaller(ends.before, earlier, index);
            ends_[earlier].ends_run = ends.begins_run = false;
        }
    }

    std::span<const Alignment> alignments_;
    const InnerOptions& options_;
    std::vector<Ends> ends_;
};

}  // namespace

std::vector<InnerGap> gaps_between(std::span<const Alignment> alignments, const Rectangle& whole,
                                   const InnerOptions& options) {
    std::vector<InnerGap> gaps = GapFinder(alignments, options).find();
    for (InnerGap& gap : gaps)
        gap.area = {intersection(gap.area.target, whole.target), intersection(gap.area.query, whole.query)};
    std::erase_if(gaps,
                  [](const InnerGap& gap) { return gap.area.target.empty() || gap.area.query.empty(); });
    std::sort(gaps.begin(), gaps.end(), [](const InnerGap& a, const InnerGap& b) {
        return std::tie(a.area.target, a.area.query, b.flank_score) <
               std::tie(b.area.target, b.area.query, a.flank_score);
    });
    const auto same_area = [](const InnerGap& a, const InnerGap& b) { return a.area == b.area; };
    gaps.erase(std::unique(gaps.begin(), gaps.end(), same_area), gaps.end());
    return gaps;
}

std::size_t keep_within_budget(std::vector<InnerGap>& gaps, double budget) {
    constexpr Position tile = 128;
    constexpr double bases_per_cost = 4096;  // of the query: so many give a target word a chance hit in four
    const auto cost_of = [](const InnerGap& gap) {
        return 1 + static_cast<double>(gap.area.query.length()) / bases_per_cost;
    };
    std::vector<InnerGap*> by_worth;
    Position end = 0;
    for (InnerGap& gap : gaps) {
        by_worth.push_back(&gap);
        end = std::max(end, gap.area.target.end);
    }
    std::ranges::stable_sort(by_worth, std::greater(), [&](const InnerGap* gap) {
        return static_cast<double>(gap->flank_score) / cost_of(*gap);
    });
    std::vector<double> spent(end / tile + 1);
    for (InnerGap* gap : by_worth) {
        const Interval target = gap->area.target;
        const auto tiles =
            std::span(spent).subspan(target.begin / tile, (target.end - 1) / tile - target.begin / tile + 1);
        if (std::accumulate(tiles.begin(), tiles.end(), 0.0) >= budget * static_cast<double>(tiles.size())) {
            gap->area = {};
            continue;
        }
        for (double& sum : tiles) sum += cost_of(*gap);
    }
    return std::erase_if(gaps, [](const InnerGap& gap) { return gap.area.target.empty(); });
}

}  // namespace orthoweave
