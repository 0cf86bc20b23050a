#include "lib/evolve/transposons.hpp"

#include <fmt/core.h>

namespace orthoweave {
namespace {

constexpr int short_families = 6;
constexpr int long_families = 2;
constexpr Position short_length = 300;
constexpr Position long_length = 4000;

}  // namespace

TransposonFamilies::TransposonFamilies(const std::string& name_prefix, double min_age, double max_age,
                                       const Hky85& model, Random& random)
    : model_(model), min_age_(min_age), max_age_(max_age) {
    for (int i = 0; i < short_families + long_families; ++i) {
        const bool is_long = i >= short_families;
        std::string consensus = model.random_bases(is_long ? long_length : short_length, random);
        std::ranges::transform(consensus, consensus.begin(), to_lower);
        families_.push_back({fmt::format("{}{}", name_prefix, i + 1), std::move(consensus), is_long});
    }
}

double TransposonFamilies::mean_copy_length() const {
    const double mean_long = (short_length + long_length) / 2.0;
    return (short_families * short_length + long_families * mean_long) /
           static_cast<double>(families_.size());
}

TransposonFamilies::Copy TransposonFamilies::make_copy(double later_distance, Random& random) const {
    const Family& family = families_[random.below(std::ssize(families_))];
    // A long element usually loses its start as it is copied.
    std::string letters =
        family.consensus.substr(family.is_long ? random.below(long_length - short_length) : 0);
    const double age = random.between(min_age_, max_age_);
    const Hky85::Changes changes = model_.changes(age);
    for (char& base : letters) base = descendant_base(base, changes, random);
    const Strand strand = random.chance(0.5) ? Strand::forward : Strand::reverse;
    return {strand == Strand::forward ? std::move(letters) : reverse_complement(letters),
            {.strand = strand,
             .name = family.name,
             .classification = family.is_long ? "LINE/Simulated" : "SINE/Simulated",
             .divergence = 100 * model_.divergence(age + later_distance)}};
}

}  // namespace orthoweave
