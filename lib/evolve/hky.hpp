#pragma once

#include <array>
#include <string>

#include "lib/core/letters.hpp"
#include "lib/core/random.hpp"

namespace orthoweave {

/// The substitution model of Hasegawa, Kishino and Yano (1985), with the same composition on both strands.
class Hky85 {
public:
    /// The chance of each base, by the base that it descends from.
    using Changes = std::array<std::array<double, 4>, 4>;

    Hky85(double gc_share, double kappa);

    /// After `distance` expected substitutions a site.
    Changes changes(double distance) const;
    /// The expected share of sites that differ after that distance.
    double divergence(double distance) const;

    std::string random_bases(Position count, Random& random) const;

private:
    std::array<double, 4> frequencies_;
    double kappa_;
};

/// Keeps the case.
inline char descendant_base(char base, const Hky85::Changes& changes, Random& random) {
    const char changed = plain_bases[random.pick(changes[base_code(base)])];
    return is_lower(base) ? to_lower(changed) : changed;
}

}  // namespace orthoweave
