#pragma once

#include "formats/plot/tracks.hpp"
#include "lib/measure/ests.hpp"

namespace orthoweave {

inline constexpr double est_track_height = 24;
inline constexpr std::array<LegendEntry, 4> est_shades{
    {{"1 EST", 0xf2f2f2}, {"2-3", 0xbbbbbb}, {"4-9", 0x777777}, {"10 or more", 0x111111}}};

/// Exons as boxes that are shaded by the number of ESTs, and introns as arrows along their gene.
void draw_ests(Canvas& canvas, const EstEvidence& ests, const Ruler& ruler, double top, double box_height);

using EstsBySequence = std::map<std::string, EstEvidence>;

EstsBySequence read_ests(const std::string& path, const Warn& warn);

}  // namespace orthoweave
