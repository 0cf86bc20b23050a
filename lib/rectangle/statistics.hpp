#pragma once

#include "lib/rectangle/scheme.hpp"

#include <array>
#include <cmath>
#include <unordered_map>
#include <vector>

// How surprising a diagonal is between unrelated sequences. Logarithms are natural.

namespace orthoweave {

/// Of Karlin and Altschul (1990), for the pair's composition.
struct KarlinAltschul {
    /// Throws an `Error` unless random bases score below 0 on average.
    explicit KarlinAltschul(const SchemePair& pair);

    double lambda;
    double k;
};

/// The chance of at least so many matches in a diagonal, at a quarter each.
class MatchTail {
public:
    double log_chance(Position length, Position matches);

private:
    std::vector<std::vector<double>> by_length_;
};

/// The expected number of gap-free runs in a rectangle that score at least as much as its diagonal. The score
/// of a run is taken to be normal.
class GlobalEValue {
public:
    explicit GlobalEValue(const SchemePair& pair);

    /// `factor` times e to the power of `exponent`, which is 0 unless the value is too small for a double.
    struct Scaled {
        double factor;
        double exponent;

        double log() const { return std::log(factor) + exponent; }
    };

    Scaled operator()(const FrescoRectangle& rectangle);

private:
    /// Over the lengths up to a square's side: the chance of a run, times its number of places in one
    /// sequence to the powers 0, 1 and 2.
    struct Sums {
        std::array<double, 3> by_power{};
        double exponent = 0;
    };

    const std::vector<Sums>& extended(Score score, Position side);

    double mean_;
    double variance_;
    double half_step_;  // between the scores that a run can have
    std::unordered_map<Score, std::vector<Sums>> by_score_;
    std::size_t held_ = 0;
    Score last_score_ = 0;
    const std::vector<Sums>* last_ = nullptr;
};

}  // namespace orthoweave
