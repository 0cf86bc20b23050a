#pragma once

#include <string>
#include <vector>

#include "lib/core/repeat.hpp"
#include "lib/evolve/hky.hpp"

namespace orthoweave {

/// A few families of short and long interspersed repeats, which give off soft-masked copies.
class TransposonFamilies {
public:
    struct Copy {
        std::string letters;
        Repeat annotation;  // but for its place
    };

    /// A copy is from `min_age` to `max_age` substitutions a site away from its consensus.
    TransposonFamilies(const std::string& name_prefix, double min_age, double max_age, const Hky85& model,
                       Random& random);

    double mean_copy_length() const;

    /// The annotated divergence is the one expected after `later_distance` more.
    Copy make_copy(double later_distance, Random& random) const;

private:
    struct Family {
        std::string name;
        std::string consensus;
        bool is_long;
    };

    Hky85 model_;
    double min_age_;
    double max_age_;
    std::vector<Family> families_;
};

}  // namespace orthoweave
