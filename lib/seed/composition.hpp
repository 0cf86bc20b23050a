#pragma once

#include <vector>

#include "lib/core/genome.hpp"

namespace orthoweave {

/// How much of a genome lies in surroundings of each G+C content, as `GcMap` measures it.
class GcProfile {
public:
    explicit GcProfile(const Genome& genome);

    struct Part {
        double gc;     // as a share
        double bases;  // the unmasked ones
    };
    /// By rising G+C, with none empty.
    const std::vector<Part>& parts() const { return parts_; }
    double bases() const { return bases_; }
    /// The share of G and C among the unmasked bases; a half if there are none.
    double mean() const { return mean_; }

private:
    std::vector<Part> parts_;
    double bases_ = 0;
    double mean_ = 0.5;
};

/// Most genomes lie within this much of 50% G+C, and the usual scores and filters are made for them.
inline constexpr double ordinary_gc_reach = 0.16;

/// The chance of a base, by its code, in DNA whose two strands are alike.
constexpr double base_chance(int code, double gc) { return (code == 1 || code == 2 ? gc : 1 - gc) / 2; }

/// The G+C shares that the filters of seed hits expect.
struct PairGc {
    double target = 0.5;
    double query = 0.5;

    /// Those of the unmasked bases, or a half for both if both genomes are ordinary.
    static PairGc of(const GenomePair& genomes);

    double chance_of(int target_base, int query_base) const {
        return base_chance(target_base, target) * base_chance(query_base, query);
    }
    /// That two random bases are equal. They differ by a transition with a half less this, and by a
    /// transversion with a half, at any composition.
    double match_chance() const { return 2 * (chance_of(0, 0) + chance_of(1, 1)); }
};

}  // namespace orthoweave
