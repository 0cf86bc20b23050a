#include "lib/posterior/composition.hpp"

#include "lib/core/letters.hpp"

#include <algorithm>
#include <array>

namespace orthoweave {

/// The forward algorithm of a small model, after Frith (2011): a base is drawn afresh, or is most likely a
/// copy of the one a fixed period before it.
std::vector<float> base_rarities(std::string_view letters, double gc_share) {
    constexpr std::size_t max_period = 12;
    constexpr double start = 0.0002;  // for each period
    constexpr double stop = 0.04;
    constexpr double copied = 0.8;
    const std::array<double, 4> shares{(1 - gc_share) / 2, gc_share / 2, gc_share / 2, (1 - gc_share) / 2};
    std::vector<float> rarities(letters.size(), 1);
    std::array<double, max_period> in_repeat{};
    for (std::size_t i = 0; i < letters.size(); ++i) {
        const int base = base_code(letters[i]);
        if (base == not_a_base) continue;
        double outside = 1;
        for (const double chance : in_repeat) outside -= chance;
        double fresh = 1;
        double expected = 0;
        for (std::size_t period = 1; period <= std::min(i, max_period); ++period) {
            double& chance = in_repeat[period - 1];
            chance = chance * (1 - stop) + outside * start;
            fresh -= chance;
            chance *= (1 - copied) * shares[base] + (base_code(letters[i - period]) == base ? copied : 0);
            expected += chance;
        }
        expected += fresh * shares[base];
        for (double& chance : in_repeat) chance /= expected;
        rarities[i] = static_cast<float>(1 / std::max(expected, shares[base]));
    }
    return rarities;
}

}  // namespace orthoweave
