#pragma once

#include "lib/core/depth.hpp"
#include "tools/alnplot/tracks.hpp"

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>

namespace orthoweave {

/// The exons of ESTs, shaded by their depth, and their introns.
class EstTrack {
public:
    static constexpr double height = 24;
    static constexpr std::array<LegendEntry, 4> shades{
        {{"1 EST", 0xf2f2f2}, {"2-3", 0xbbbbbb}, {"4-9", 0x777777}, {"10 or more", 0x111111}}};

    void add(const Alignment& est);
    /// The ESTs of an alignment's query, at the places that it gives them in the target.
    void add_carried_over(const EstTrack& of_query, const Alignment& alignment, const GenomePair& genomes);
    bool empty() const { return exons_.empty(); }
    void draw(Svg& svg, const Ruler& ruler, double top, double box_height) const;

private:
    std::multiset<Interval> exons_;
    std::map<Interval, std::optional<Strand>> introns_;
    Position longest_exon_ = 0;
};

using EstsBySequence = std::map<std::string, EstTrack>;

EstsBySequence read_ests(const std::string& path, const Warn& warn);

}  // namespace orthoweave
