#include "tools/alnplot/est_track.hpp"

#include "formats/records.hpp"
#include "lib/core/columns.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

namespace orthoweave {

namespace {

constexpr std::array<Position, EstTrack::shades.size()> least_depths{1, 2, 4, 10};
constexpr Position longest_deletion = 30;  // where the format does not mark introns

/// The target position across from a position of the query, which must lie within the alignment.
Position carried_over(std::span<const Block> blocks, Position query) {
    const Block& block =
        *std::ranges::partition_point(blocks, [&](const Block& b) { return b.end().query < query; });
    return block.target + std::max<Position>(query - block.query, 0);
}

}  // namespace

void EstTrack::add(const Alignment& est) {
    const IntervalSet exons = united(target_parts(est), est.remarks.is_transcript() ? 0 : longest_deletion);
    exons_.insert(exons.begin(), exons.end());
    for (const Interval exon : exons) longest_exon_ = std::max(longest_exon_, exon.length());
    for (const Interval intron : complement(exons, est.target_span()))
        introns_[intron] = est.remarks.gene_strand;
}

void EstTrack::add_carried_over(const EstTrack& of_query, const Alignment& alignment,
                                const GenomePair& genomes) {
    const Strand strand = alignment.pairing.strand;
    const auto turned = [&](Interval span) {
        return genomes.on_query_strand(span, alignment.pairing, "--query-ests");
    };
    const Interval covered = turned(alignment.query_span());
    const auto in_target = [&](Interval span) {
        const Interval along = turned(intersection(span, covered));
        return Interval{carried_over(alignment.blocks, along.begin),
                        carried_over(alignment.blocks, along.end)};
    };
    for (auto exon = of_query.exons_.lower_bound({covered.begin - of_query.longest_exon_, 0});
         exon != of_query.exons_.end() && exon->begin < covered.end; ++exon) {
        if (exon->overlaps(covered)) exons_.insert(in_target(*exon));
    }
    for (auto intron = of_query.introns_.lower_bound({covered.begin, 0});
         intron != of_query.introns_.end() && intron->first.begin < covered.end; ++intron) {
        const auto& [span, gene] = *intron;
        if (covered.contains(span))
            introns_[in_target(span)] = gene && strand == Strand::reverse ? opposite(*gene) : gene;
    }
}

void EstTrack::draw(Svg& svg, const Ruler& ruler, double top, double box_height) const {
    const double middle = top + height / 2;
    std::vector<Interval> lines;
    std::string arrows;
    double free_from = 0;
    for (const auto& [intron, gene] : introns_) {
        const Interval shown = intersection(intron, ruler.span);
        if (shown.empty()) continue;
        lines.push_back(shown);
        const double centre = (ruler.pixel(shown.begin) + ruler.pixel(shown.end)) / 2;
        if (!gene || centre - ruler.pixel(shown.begin) < 4 || centre < free_from) continue;
        const double way = gene == Strand::forward ? 2 : -2;
        arrows += fmt::format("M{:.1f} {:.1f}l{} 3l{} 3", centre - way, middle - 3, 2 * way, -2 * way);
        free_from = centre + 8;
    }
    fill_spans(svg, ruler, lines, middle, 1, colours::axis);
    if (!arrows.empty()) svg.strokes(arrows, colours::axis, 1);

    DepthProfile depth;
    for (const Interval exon : exons_) {
        if (!exon.empty() && exon.overlaps(ruler.span)) depth.add(exon);
    }
    fill_spans(svg, ruler, depth.at_least(1), middle, box_height + 2, colours::axis);
    for (std::size_t i = 0; i < shades.size(); ++i)
        fill_spans(svg, ruler, depth.at_least(least_depths[i]), middle, box_height, shades[i].colour);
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
