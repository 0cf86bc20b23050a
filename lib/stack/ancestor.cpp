#include "lib/stack/ancestor.hpp"

#include <cmath>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

using Odds = std::array<float, 4>;

/// Kimura's model, with a transition three times as fast as each transversion.
class BranchChanges {
public:
    explicit BranchChanges(double length) {
        constexpr double kappa = 3;
        const double rate = length / (kappa + 2);
        const double kept_kind = std::exp(-4 * rate);
        const double kept_base = std::exp(-2 * (kappa + 1) * rate);
        transversion_ = static_cast<float>((1 - kept_kind) / 4);
        transition_ = static_cast<float>((1 + kept_kind - 2 * kept_base) / 4);
        same_ = 1 - transition_ - 2 * transversion_;
    }

    Odds at_top(const Odds& below) const {
        Odds above{};
        for (int base = 0; base < 4; ++base)
            above[base] = same_ * below[base] + transition_ * below[base ^ 2] +
                          transversion_ * (below[base ^ 1] + below[base ^ 3]);
        return above;
    }

private:
    float same_;
    float transition_;
    float transversion_;
};

Presence parsimonious(Presence a, Presence b) {
    if (a == Presence::either) return b;
    return b == Presence::either || a == b ? a : Presence::either;
}

}  // namespace

Ancestor Ancestor::of_leaf(const Track& track, bool is_reference) {
    Ancestor leaf{.has_reference = is_reference};
    leaf.columns.reserve(track.letters.size());
    for (std::size_t i = 0; i < track.letters.size(); ++i) {
        const int code = base_code(track.letters[i]);
        Odds odds{};
        for (int base = 0; base < 4; ++base) odds[base] = code == base || code == not_a_base ? 1 : 0;
        leaf.columns.push_back({odds, track.guide[i], Presence::present});
    }
    return leaf;
}

MergedAncestor merge_ancestors(const std::array<const Ancestor*, 2>& children,
                               const std::array<double, 2>& lengths, std::span<const Block> pairs) {
    const std::array changes{BranchChanges(lengths[0]), BranchChanges(lengths[1])};
    MergedAncestor merged{{.has_reference = children[0]->has_reference || children[1]->has_reference}};
    std::vector<Ancestor::Column>& columns = merged.ancestor.columns;
    columns.reserve(children[0]->columns.size() + children[1]->columns.size());
    Place last_guide = nowhere;

    // Takes the next column of one child, or of both.
    const auto take = [&](bool first, bool second) {
        Ancestor::Column column{{1, 1, 1, 1}, nowhere, Presence::either};
        for (const int side : {0, 1}) {
            if (!(side == 0 ? first : second)) {
                column.presence = parsimonious(column.presence, Presence::absent);
                continue;
            }
            const Ancestor::Column& child = children[side]->columns[merged.column_of[side].size()];
            merged.column_of[side].push_back(static_cast<Place>(columns.size()));
            const Odds odds = changes[side].at_top(child.odds);
            for (int base = 0; base < 4; ++base) column.odds[base] *= odds[base];
            column.presence = parsimonious(column.presence, child.presence);
            // Once the reference is in the clade, its own bases are the only guides.
            if (column.guide == nowhere && child.guide > last_guide &&
                children[side]->has_reference == merged.ancestor.has_reference)
                last_guide = column.guide = child.guide;
        }
        const float highest = std::ranges::max(column.odds);
        for (float& odds : column.odds) odds /= highest;
        columns.push_back(column);
    };
    // Columns that are not paired go in the order of their guides, so that none of those is lost.
    const auto take_unpaired = [&](Point end) {
        for (;;) {
            const Point at{std::ssize(merged.column_of[0]), std::ssize(merged.column_of[1])};
            if (at == end) return;
            const bool first = at.query == end.query ||
                               (at.target < end.target &&
                                (merged.ancestor.has_reference || children[0]->columns[at.target].guide <=
                                                                      children[1]->columns[at.query].guide));
            take(first, !first);
        }
    };
    for (const Block& block : pairs) {
        take_unpaired(block.begin());
        for (Position i = 0; i < block.length; ++i) take(true, true);
    }
    take_unpaired({std::ssize(children[0]->columns), std::ssize(children[1]->columns)});
    return merged;
}

}  // namespace orthoweave
