#include "lib/core/gap_costs.hpp"

namespace orthoweave {

GapCosts GapCosts::standard(StandardGapCosts which) {
    const std::vector<Position> sizes{1, 2, 3, 11, 111, 2111, 12111, 32111, 72111, 152111, 252111};
    if (which == StandardGapCosts::loose) {
        const std::vector<double> one{325, 360, 400, 450, 600, 1100, 3600, 7600, 15600, 31600, 56600};
        return {sizes, one, one, {625, 660, 700, 750, 900, 1400, 4000, 8000, 16000, 32000, 57000}};
    }
    const std::vector<double> one{350, 425, 450, 600, 900, 2900, 22900, 57900, 117900, 217900, 317900};
    return {sizes, one, one, {750, 825, 850, 1000, 1300, 3300, 23300, 58300, 118300, 218300, 318300}};
}

Score GapCosts::operator()(Point gap) const {
    const Position size = gap.target + gap.query;
    if (size == 0) return 0;
    const std::vector<double>& costs = gap.target == 0 ? query_only : gap.query == 0 ? target_only : both;
    const auto above =
        static_cast<std::size_t>(std::upper_bound(sizes.begin() + 1, sizes.end() - 1, size) - sizes.begin());
    return static_cast<Score>(costs[above - 1] + (costs[above] - costs[above - 1]) *
                                                     static_cast<double>(size - sizes[above - 1]) /
                                                     static_cast<double>(sizes[above] - sizes[above - 1]));
}

}  // namespace orthoweave
