#include "lib/rectangle/built_in.hpp"

#include "lib/rectangle/statistics.hpp"

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <algorithm>

namespace orthoweave {

namespace {

constexpr double epsilon = 0.1;

/// The logarithm of `numerator / E + epsilon`.
double log_of_inverse(GlobalEValue::Scaled e_value, double numerator) {
    return e_value.exponent == 0 ? std::log(numerator / e_value.factor + epsilon)
                                 : std::log(numerator) - e_value.log();
}

}  // namespace

RectangleScheme needleman_wunsch_scheme(std::vector<double> gap_costs) {
    const int flags =
        FRESCO_CONVEX | FRESCO_CONCAVE | (std::ranges::is_sorted(gap_costs) ? FRESCO_MONOTONE : 0);
    return {flags,
            [table = std::make_shared<const std::vector<double>>(std::move(gap_costs))](const SchemePair&) {
                return [table, costs = table->data()](const FrescoRectangle& r) {
                    return static_cast<double>(r.score) -
                           (costs[r.target_before] + costs[r.query_before]) * (r.is_first != 0 ? 1 : 0.5) -
                           (costs[r.target_after] + costs[r.query_after]) * (r.is_last != 0 ? 1 : 0.5);
                };
            }};
}

RectangleScheme karlin_altschul_scheme() {
    return {FRESCO_MONOTONE | FRESCO_CONVEX | FRESCO_CONCAVE, [](const SchemePair& pair) {
                const KarlinAltschul of(pair);
                const double cost = std::log(of.k * static_cast<double>(pair.lengths().target) *
                                             static_cast<double>(pair.lengths().query));
                return [of, cost](const FrescoRectangle& r) {
                    return of.lambda * static_cast<double>(r.score) - cost;
                };
            }};
}

RectangleScheme owen_scheme() {
    return {FRESCO_MONOTONE | FRESCO_CONVEX, [](const SchemePair& pair) {
                return [of = KarlinAltschul(pair)](const FrescoRectangle& r) {
                    return of.lambda * static_cast<double>(r.score) -
                           std::log(of.k * static_cast<double>(r.width) * static_cast<double>(r.height));
                };
            }};
}

RectangleScheme dialign_scheme() {
    return {FRESCO_MONOTONE | FRESCO_CONVEX | FRESCO_CONCAVE, [](const SchemePair&) {
                return [tail = MatchTail()](const FrescoRectangle& r) mutable {
                    return -tail.log_chance(r.length, r.matches);
                };
            }};
}

RectangleScheme first_evalue_scheme() {
    return {FRESCO_MONOTONE, [](const SchemePair& pair) {
                return [e_value = GlobalEValue(pair)](const FrescoRectangle& r) mutable {
                    return log_of_inverse(e_value(r), 2);
                };
            }};
}

RectangleScheme second_evalue_scheme() {
    return {FRESCO_MONOTONE, [](const SchemePair& pair) {
                return [e_value = GlobalEValue(pair)](const FrescoRectangle& r) mutable {
                    const GlobalEValue::Scaled expected = e_value(r);
                    const bool is_common = expected.exponent == 0 && expected.factor >= 1;
                    return is_common ? std::log(epsilon)
                                     : std::log(std::max(epsilon, log_of_inverse(expected, 1)));
                };
            }};
}

}  // namespace orthoweave
