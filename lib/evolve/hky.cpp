#include "lib/evolve/hky.hpp"

namespace orthoweave {

Hky85::Hky85(double gc_share, double kappa)
    : frequencies_{(1 - gc_share) / 2, gc_share / 2, gc_share / 2, (1 - gc_share) / 2}, kappa_(kappa) {}

Hky85::Changes Hky85::changes(double distance) const {
    // Purines and pyrimidines each make up a half, which shortens the closed form.
    const double transversion_rate = 1 / (4 * kappa_ * frequencies_[0] * frequencies_[2] + 0.5);
    const double across = std::exp(-transversion_rate * distance);
    const double within = std::exp(-transversion_rate * distance * (1 + kappa_) / 2);
    Changes changes{};
    for (int from = 0; from < 4; ++from) {
        for (int to = 0; to < 4; ++to) {
            const bool transversion = ((from ^ to) & 1) != 0;
            changes[from][to] = frequencies_[to] * (transversion ? 1 - across : 1 + across - 2 * within);
        }
        changes[from][from] += within;
    }
    return changes;
}

double Hky85::divergence(double distance) const {
    const Changes chances = changes(distance);
    double same = 0;
    for (int base = 0; base < 4; ++base) same += frequencies_[base] * chances[base][base];
    return 1 - same;
}

std::string Hky85::random_bases(Position count, Random& random) const {
    std::string bases(count, '\0');
    for (char& base : bases) base = plain_bases[random.pick(frequencies_)];
    return bases;
}

}  // namespace orthoweave
