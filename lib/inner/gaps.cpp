#include "lib/inner/gaps.hpp"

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

    std::vector<Rectangle> find() {
        std::vector<std::size_t> recent;
        for (std::size_t index = 0; index < alignments_.size(); ++index) {
            std::erase_if(recent, [&](std::size_t earlier) {
                return gap(earlier, index).target.length() >= options_.window;
            });
            options_.rule == InnerRule::paper ? meet_nearest(recent, index) : meet_like_lastz(recent, index);
            recent.push_back(index);
        }
        std::vector<Rectangle> gaps;
        const Position reach = options_.beyond_ends;
        for (std::size_t index = 0; index < alignments_.size(); ++index) {
            const Ends& ends = ends_[index];
            const Point begin = alignments_[index].begin();
            const Point end = alignments_[index].end();
            if (ends.before) gaps.push_back(*ends.before);
            if (ends.after) gaps.push_back(*ends.after);
            if (ends.begins_run) gaps.push_back(between({begin.target - reach, begin.query - reach}, begin));
            if (ends.ends_run) gaps.push_back(between(end, {end.target + reach, end.query + reach}));
        }
        return gaps;
    }

private:
    struct Ends {
        std::optional<Rectangle> before;
        std::optional<Rectangle> after;
        bool begins_run = true;
        bool ends_run = true;
    };

    Rectangle gap(std::size_t earlier, std::size_t later) const {
        return between(alignments_[earlier].end(), alignments_[later].begin());
    }

    bool is_adjacent(const Rectangle& area) const {
        return area.target.length() >= 0 && area.query.length() >= 0 && area.query.length() < options_.window;
    }

    static void keep_smaller(std::optional<Rectangle>& kept, const Rectangle& area) {
        if (!kept || size_of(area) < size_of(*kept)) kept = area;
    }

    /// Each alignment is adjacent to the nearest before it, and to the nearest after it.
    void meet_nearest(std::span<const std::size_t> recent, std::size_t index) {
        for (const std::size_t earlier : recent) {
            const Rectangle area = gap(earlier, index);
            if (!is_adjacent(area)) continue;
            keep_smaller(ends_[earlier].after, area);
            keep_smaller(ends_[index].before, area);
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
            if (ends_[earlier].ends_run) keep_smaller(ends.before, area);
            ends_[earlier].ends_run = ends.begins_run = false;
        }
    }

    std::span<const Alignment> alignments_;
    const InnerOptions& options_;
    std::vector<Ends> ends_;
};

}  // namespace

std::vector<Rectangle> gaps_between(std::span<const Alignment> alignments, const Rectangle& whole,
                                    const InnerOptions& options) {
    std::vector<Rectangle> gaps = GapFinder(alignments, options).find();
    for (Rectangle& gap : gaps)
        gap = {intersection(gap.target, whole.target), intersection(gap.query, whole.query)};
    std::erase_if(gaps, [](const Rectangle& gap) { return gap.target.empty() || gap.query.empty(); });
    std::sort(gaps.begin(), gaps.end(), [](const Rectangle& a, const Rectangle& b) {
        return std::tie(a.target, a.query) < std::tie(b.target, b.query);
    });
    gaps.erase(std::unique(gaps.begin(), gaps.end()), gaps.end());
    return gaps;
}

}  // namespace orthoweave
