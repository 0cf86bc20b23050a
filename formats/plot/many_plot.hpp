#pragma once

#include <map>

#include "formats/plot/plot.hpp"
#include "lib/core/tree.hpp"
#include "lib/measure/profile.hpp"

namespace orthoweave {

/// A multiple alignment along its reference. All the profiles have the same bins.
struct ManyPlot {
    Tree tree;
    std::string reference;
    std::vector<std::pair<std::string, Interval>> records;  // of the reference, end to end
    std::map<std::string, SpeciesCover, std::less<>> covers{};
    std::optional<Profile> conservation{};
    std::optional<Profile> elements{};
};

/// The tree, with what each species covers beside its leaf, and the depth and the conservation below.
void draw_many_plot(const ManyPlot& plot, Canvas& canvas);

}  // namespace orthoweave
