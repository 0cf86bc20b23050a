#include "formats/plot/tracks.hpp"

#include <fmt/core.h>

#include "formats/annotation/genes.hpp"
#include "formats/annotation/repeats.hpp"

namespace orthoweave {
namespace {

constexpr Colour gene_colour = 0x333333;

}  // namespace

void fill_spans(Canvas& canvas, const Ruler& ruler, std::vector<Interval> spans, double middle, double height,
                Colour colour) {
    for (Interval& span : spans) span = intersection(span, ruler.span);
    for (const Interval span :
         united(std::move(spans), ruler.span.length() / static_cast<Position>(2 * ruler.width))) {
        canvas.fill({ruler.pixel(span.begin), middle - height / 2,
                     std::max(0.5, ruler.pixel(span.end) - ruler.pixel(span.begin)), height},
                    colour);
    }
}

GeneTrack::GeneTrack(const std::string& path, const std::string& sequence, const Warn& warn)
    : genes_(read_genes(path)) {
    std::erase_if(genes_, [&](const Gene& gene) { return gene.sequence != sequence; });
    if (genes_.empty()) warn(fmt::format("{}: no gene lies on {}", path, sequence));
    std::stable_sort(genes_.begin(), genes_.end(),
                     [](const Gene& a, const Gene& b) { return a.span().begin < b.span().begin; });
}

void GeneTrack::draw(Canvas& canvas, const Ruler& ruler, double top) const {
    struct Lane {
        double free_from = 0;
        std::vector<Interval> spans, exons, coding;
    };
    std::array<Lane, lanes> rows;
    const auto middle = [&](const Lane& lane) {
        return top + lane_height * static_cast<double>(&lane - rows.data()) + 16;
    };
    for (const Gene& gene : genes_) {
        const Interval shown = intersection(gene.span(), ruler.span);
        if (shown.empty()) continue;
        const std::string label = gene.strand == Strand::forward ? shortened(gene.name, 24) + " >"
                                                                 : "< " + shortened(gene.name, 24);
        const double left =
            std::min(ruler.pixel(shown.begin), ruler.left + ruler.width - text_width(label, 9));
        // What finds no room shares the last lane, without its name.
        Lane& lane = *std::find_if(rows.begin(), rows.end() - 1,
                                   [&](const Lane& row) { return row.free_from <= left; });
        if (lane.free_from <= left) {
            canvas.text({left, middle(lane) - 7}, label, {.size = 9});
            lane.free_from = left + text_width(label, 9) + 4;
        }
        lane.free_from = std::max(lane.free_from, ruler.pixel(shown.end) + 4);
        lane.spans.push_back(shown);
        for (const Interval exon : gene.exons) {
            lane.exons.push_back(exon);
            lane.coding.push_back(intersection(exon, gene.coding));
        }
    }
    for (const Lane& lane : rows) {
        fill_spans(canvas, ruler, lane.spans, middle(lane), 1, gene_colour);
        fill_spans(canvas, ruler, lane.exons, middle(lane), 5, gene_colour);
        fill_spans(canvas, ruler, lane.coding, middle(lane), 10, gene_colour);
    }
}

std::size_t RepeatTrack::class_of(std::string_view classification) {
    const auto is_it = [&](const LegendEntry& entry) { return classification.starts_with(entry.label); };
    return std::find_if(classes.begin(), classes.end() - 1, is_it) - classes.begin();
}

RepeatTrack::RepeatTrack(const std::string& path, const Genome& genome, RecordId record) {
    RepeatReader reader(path, genome, [](const std::string& /*about_other_sequences*/) {});
    while (const auto repeat = reader.next()) {
        if (repeat->record == record) by_class_[class_of(repeat->classification)].push_back(repeat->span);
    }
}

void RepeatTrack::draw(Canvas& canvas, const Ruler& ruler, double top) const {
    for (std::size_t i = classes.size(); i-- > 0;)
        fill_spans(canvas, ruler, by_class_[i], top + height / 2, height - 4, classes[i].colour);
}

}  // namespace orthoweave
