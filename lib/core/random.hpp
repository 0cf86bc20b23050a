#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// The standard fixes the engine's output but not that of its distributions, so these are our own: one seed
/// gives the same genomes with any compiler.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    /// From 0 up to, but not including, 1.
    double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
    double between(double low, double high) { return low + (high - low) * uniform(); }
    Position below(Position bound) { return static_cast<Position>(uniform() * static_cast<double>(bound)); }
    bool chance(double probability) { return uniform() < probability; }

    /// With a mean of 0 and a variance of 1.
    double normal() {
        const double radius = std::sqrt(-2 * std::log1p(-uniform()));
        return radius * std::cos(2 * std::numbers::pi * uniform());
    }

    /// The failures before the first success; `max_position` if there can be none.
    Position geometric(double probability) {
        if (probability <= 0) return max_position;
        if (probability >= 1) return 0;
        return static_cast<Position>(
            std::min(std::log1p(-uniform()) / std::log1p(-probability), double{max_position}));
    }

    /// An index, from four probabilities that add up to 1.
    int pick(const std::array<double, 4>& probabilities) {
        const double u = uniform();
        const double first_two = probabilities[0] + probabilities[1];
        return static_cast<int>(u >= probabilities[0]) + static_cast<int>(u >= first_two) +
               static_cast<int>(u >= first_two + probabilities[2]);
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace orthoweave
