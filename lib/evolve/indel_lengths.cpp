#include "lib/evolve/indel_lengths.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace orthoweave {

IndelLengths IndelLengths::geometric(double mean) {
    IndelLengths lengths;
    lengths.mean_ = mean;
    return lengths;
}

IndelLengths IndelLengths::power_law(double exponent) {
    constexpr Position longest = 100;
    std::vector<Weight> weights;
    for (Position length = 1; length <= longest; ++length)
        weights.emplace_back(length, std::pow(static_cast<double>(length), -exponent));
    return tabulated(std::move(weights));
}

IndelLengths IndelLengths::tabulated(std::vector<Weight> weights) {
    for (std::size_t i = 1; i < weights.size(); ++i) weights[i].second += weights[i - 1].second;
    IndelLengths lengths;
    lengths.running_totals_ = std::move(weights);
    return lengths;
}

Position IndelLengths::draw(Random& random) const {
    if (running_totals_.empty()) return 1 + random.geometric(1 / mean_);
    const double drawn = random.uniform() * running_totals_.back().second;
    return std::partition_point(running_totals_.begin(), running_totals_.end() - 1,
                                [&](const Weight& total) { return total.second <= drawn; })
        ->first;
}

}  // namespace orthoweave
