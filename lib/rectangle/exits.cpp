#include "lib/rectangle/exits.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include <array>

namespace orthoweave {

void Exits::start(Position longest_gap) {
    ways_.clear();
    by_side_.clear();
    leader_ = {unreachable, unreachable};
    best_.assign(longest_gap, {});
}

/// The totals fall with the gap, both the way's and the best. So its first in a range bounds all of its
/// others, and the last of the best bounds those.
bool Exits::improve(Way& way, Interval gaps, double first_total, double total_beyond) {
    if (first_total <= best_[gaps.end - 1].total) return false;
    if (gaps.length() == 1 || first_total == total_beyond) {
        for (Position index = gaps.end - 1; index >= gaps.begin && best_[index].total < first_total; --index)
            best_[index] = {first_total, static_cast<std::int32_t>(ways_.size())};
        return true;
    }
    const Position middle = gaps.begin + gaps.length() / 2;
    const double middle_total = total_with(way, middle);
    const bool won_early = improve(way, {gaps.begin, middle}, first_total, middle_total);
    return improve(way, {middle, gaps.end}, middle_total, total_beyond) || won_early;
}

void Exits::offer(Way& way) {
    if (best_.empty()) return;
    bool wins = false;
    const auto compete = [&](Best& best, double total) {
        if (total <= best.total) return;
        best = {total, static_cast<std::int32_t>(ways_.size())};
        wins = true;
    };
    if (method_ == Method::every_gap) {
        for (Position index = 0; index < std::ssize(best_); ++index)
            compete(best_[index], total_with(way, index));
    } else if (method_ == Method::falling) {
        wins = improve(way, {0, std::ssize(best_)}, total_with(way, 0), unreachable);
    } else {
        // A way that trails another at both extremes does so throughout.
        const std::array totals{total_with(way, 0), total_with(way, std::ssize(best_) - 1)};
        if (totals[0] <= leader_[0] && totals[1] <= leader_[1]) return;
        if (totals[0] > leader_[0]) leader_ = totals;
        // Ways whose rectangles have the same side keep their order as the gap grows.
        const auto side = static_cast<std::size_t>(along(arm_, {way.rectangle.width, way.rectangle.height}));
        if (side >= by_side_.size()) by_side_.resize(side + 1);
        compete(by_side_[side], totals[0]);
    }
    if (wins) ways_.push_back(way);
}

std::span<const Exits::Best> Exits::finish() {
    if (ways_.empty() || (method_ != Method::convex && method_ != Method::concave)) return best_;
    // A way that gains on another as the gap grows comes after it.
    rows_.clear();
    std::ranges::copy_if(by_side_, std::back_inserter(rows_),
                         [](const Best& best) { return best.total > unreachable; });
    if (method_ == Method::concave) std::ranges::reverse(rows_);
    const auto beats = [&](std::int32_t later, std::int32_t earlier, std::int32_t index) {
        const auto standing = [&](const Best& row) {
            return std::pair(index == 0 ? row.total : total_with(ways_[row.way], index), -row.way);
        };
        return standing(rows_[later]) > standing(rows_[earlier]);
    };
    const auto winners = smawk_.best_rows(static_cast<std::int32_t>(rows_.size()),
                                          static_cast<std::int32_t>(best_.size()), beats);
    for (Position index = 0; index < std::ssize(best_); ++index) {
        const Best& row = rows_[winners[index]];
        best_[index] = {total_with(ways_[row.way], index), row.way};
    }
    return best_;
}

}  // namespace orthoweave
