#include "formats/plot/est_track.hpp"

#include "formats/records.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

namespace orthoweave {

namespace {

constexpr std::array<Position, est_shades.size()> least_depths{1, 2, 4, 10};

}  // namespace

void draw_ests(Canvas& canvas, const EstEvidence& ests, const Ruler& ruler, double top, double box_height) {
    const double middle = top + est_track_height / 2;
    std::vector<Interval> lines;
    std::string arrows;
    double free_from = 0;
    for (const auto& [intron, gene] : ests.introns()) {
        const Interval shown = intersection(intron, ruler.span);
        if (shown.empty()) continue;
        lines.push_back(shown);
        const double centre = (ruler.pixel(shown.begin) + ruler.pixel(shown.end)) / 2;
        if (!gene || centre - ruler.pixel(shown.begin) < 4 || centre < free_from) continue;
        const double way = gene == Strand::forward ? 2 : -2;
        arrows += fmt::format("M{:.1f} {:.1f}l{} 3l{} 3", centre - way, middle - 3, 2 * way, -2 * way);
        free_from = centre + 8;
    }
    fill_spans(canvas, ruler, lines, middle, 1, colours::axis);
    if (!arrows.empty()) canvas.strokes(arrows, colours::axis, 1, false);

    fill_spans(canvas, ruler, ests.in_exons(ruler.span, 1), middle, box_height + 2, colours::axis);
    for (std::size_t i = 0; i < est_shades.size(); ++i)
        fill_spans(canvas, ruler, ests.in_exons(ruler.span, least_depths[i]), middle, box_height,
                   est_shades[i].colour);
}

EstsBySequence read_ests(const std::string& path, const Warn& warn) {
    const auto reader = open_records(path, {.allow_empty = true, .warn = warn});
    EstsBySequence tracks;
    for_each_record(reader->alignments(), [&](const Alignment& est) {
        tracks[(*reader->genomes().target)[est.pairing.target].name].add(est);
    });
    return tracks;
}

}  // namespace orthoweave
