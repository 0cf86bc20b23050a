#include "lib/rectangle/properties.hpp"

#include "lib/rectangle/paths.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <utility>

namespace orthoweave {

namespace {

/// Rectangles that share one end of their diagonal, and the gap at that end.
class Sampler {
public:
    Sampler(const SchemePair& pair, const DiagonalRules& rules, Random& random)
        : pair_(pair),
          rules_(rules),
          random_(random),
          arm_(random.chance(0.5) ? Arm::target : Arm::query),
          varies_before_(random.chance(0.5)),
          shared_{1 + random.below(pair.lengths().target - 1), 1 + random.below(pair.lengths().query - 1)},
          gap_(up_to(along(arm_, room(varies_before_)) - 1)) {}

    /// The same rectangle twice, the second with one more base in the gap.
    std::array<FrescoRectangle, 2> draw() {
        const Point far_room = room(!varies_before_);
        const Position length = 1 + up_to(std::min({far_room.target, far_room.query, rules_.max_length}) - 1);
        const Position back = varies_before_ ? 0 : length;
        const Point left{far_room.target - length, far_room.query - length};
        FrescoRectangle rectangle =
            rectangle_of(pair_, {shared_.target - back, shared_.query - back, length}, rules_.trims);
        const bool at_border = std::min(left.target, left.query) == 0;
        const Arm far_arm = random_.chance(0.5) ? Arm::target : Arm::query;
        const Point far_gap = at_border ? left : gap_in(far_arm, up_to(along(far_arm, left) - 1));
        rectangle = varies_before_ ? with_gap_after(rectangle, far_gap) : with_gap_before(rectangle, far_gap);
        (varies_before_ ? rectangle.is_last : rectangle.is_first) = at_border ? 1 : 0;
        const auto with_gap = varies_before_ ? with_gap_before : with_gap_after;
        return {with_gap(rectangle, gap_in(arm_, gap_)), with_gap(rectangle, gap_in(arm_, gap_ + 1))};
    }

    Position side_of(const FrescoRectangle& rectangle) const {
        return along(arm_, {rectangle.width, rectangle.height});
    }

private:
    Point room(bool before) const {
        return before ? shared_
                      : Point{pair_.lengths().target - shared_.target, pair_.lengths().query - shared_.query};
    }
    /// Small numbers are as likely as large ones, on a scale of logarithms.
    Position up_to(Position most) {
        constexpr Position largest = 10'000;
        return static_cast<Position>(
                   std::pow(static_cast<double>(std::min(most, largest) + 2), random_.uniform())) -
               1;
    }

    const SchemePair& pair_;
    const DiagonalRules& rules_;
    Random& random_;
    Arm arm_;
    bool varies_before_;
    Point shared_;
    Position gap_;
};

}  // namespace

std::optional<std::string> find_counter_example(const RectangleScheme& scheme, const SchemePair& pair,
                                                const DiagonalRules& rules, FrescoFlags property,
                                                Position samples, Random& random) {
    constexpr double rounding = 1e-9;
    const RectangleGain gain(scheme, pair);
    for (Position sample = 0; sample < samples && std::min(pair.lengths().target, pair.lengths().query) > 1;
         ++sample) {
        Sampler sampler(pair, rules, random);
        std::array cases{sampler.draw(), sampler.draw()};
        if (sampler.side_of(cases[0][0]) > sampler.side_of(cases[1][0])) std::swap(cases[0], cases[1]);
        std::array<double, 2> changes{};
        double slack = rounding;
        for (const int i : {0, 1}) {
            const double before = gain(cases[i][0]);
            const double after = gain(cases[i][1]);
            changes[i] = after == before ? 0 : after - before;
            if (std::isfinite(before)) slack += rounding * std::abs(before);
        }
        const double lead = property == FRESCO_CONVEX ? changes[0] - changes[1] : changes[1] - changes[0];
        const bool same_side = sampler.side_of(cases[0][0]) == sampler.side_of(cases[1][0]);
        if (property == FRESCO_MONOTONE ? changes[0] <= slack : (same_side ? std::abs(lead) : lead) <= slack)
            continue;
        std::string text;
        for (const auto& shown : std::span(cases).first(property == FRESCO_MONOTONE ? 1 : 2)) {
            for (const FrescoRectangle& rectangle : shown)
                text += fmt::format("  {:.10g} for {}\n", gain.value(rectangle), describe(rectangle));
        }
        return text;
    }
    return std::nullopt;
}

}  // namespace orthoweave
