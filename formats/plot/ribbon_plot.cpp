#include "formats/plot/ribbon_plot.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "formats/io/fields.hpp"
#include "lib/core/clip.hpp"
#include "lib/measure/arrangement.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t max_ribbons = 5000;
constexpr double ribbon_room = 200;
constexpr double bar_thickness = 8;
constexpr double bridged_pixels = 2;

/// The records of one genome that have alignments, as a row of bars.
class BarRow {
public:
    BarRow(const Genome& genome, const Arrangement& arrangement, const std::vector<bool>& is_aligned,
           const PlotWindow& window, const Box& across)
        : genome_(genome), bars_(genome.size()) {
        for (const RecordId id : arrangement.order) {
            if (!is_aligned[id]) continue;
            order_.push_back(id);
            bars_[id] = {intersection({0, genome[id].length}, window(genome[id].name)),
                         arrangement.turned[id]};
            total_ += bars_[id].span.length();
        }
        // The gaps between the bars never take more than a tenth of the row.
        const auto gaps = static_cast<double>(std::max<std::size_t>(order_.size(), 1) - 1);
        const double gap = std::min(5.0, across.width / 10 / std::max(gaps, 1.0));
        scale_ = (across.width - gap * gaps) / static_cast<double>(std::max<Position>(total_, 1));
        double left = across.left;
        for (const RecordId id : order_) left = (bars_[id].left = left) + width(id) + gap;
    }

    double pixel(RecordId id, Position position) const {
        const PlacedBar& bar = bars_[id];
        return bar.left + scale_ * static_cast<double>(bar.is_turned ? bar.span.end - position
                                                                     : position - bar.span.begin);
    }
    bool is_turned(RecordId id) const { return bars_[id].is_turned; }
    double bases_in(double pixels) const { return pixels / scale_; }

    /// The room that the labels need beside the bars.
    double label_room() const {
        double room = 18;
        for (const RecordId id : order_) {
            if (order_.size() > 1 && is_named(id) && !fits_level(id))
                room = std::max(room, text_width(label(id), 11) + 8);
        }
        return room;
    }

    std::string heading(const std::string& role) const {
        if (order_.size() == 1) return fmt::format("{}: {}", role, label(order_.front()));
        const bool any_turned =
            std::ranges::any_of(order_, [&](RecordId id) { return is_named(id) && is_turned(id); });
        return fmt::format("{}: {} sequences, {} bases{}", role, with_commas(std::ssize(order_)),
                           with_commas(total_), any_turned ? " (* turned round)" : "");
    }

    /// The bars begin at `top`. The labels lie above them, or else below.
    void draw(Canvas& canvas, double top, bool labels_above) const {
        const double level = labels_above ? top - 6 : top + bar_thickness + 14;
        const double upright = labels_above ? top - 5 : top + bar_thickness + 5;
        double painted_to = 0;
        for (const RecordId id : order_) {
            const PlacedBar& bar = bars_[id];
            // Bars too thin to see are drawn together, so that many contigs do not make a large file.
            if (bar.left + width(id) - painted_to >= 1) {
                const double left = width(id) < 1 ? std::max(painted_to, bar.left + width(id) - 1) : bar.left;
                painted_to = bar.left + width(id);
                canvas.fill({left, top, painted_to - left, bar_thickness}, colours::axis);
            }
            const double middle = bar.left + width(id) / 2;
            if (order_.size() == 1) {
                for (const Tick& tick : ticks_for(bar.span, width(id))) {
                    const double x = pixel(id, tick.position);
                    canvas.line({x, top - (labels_above ? 3 : 0)},
                                {x, top + bar_thickness + (labels_above ? 0 : 3)}, colours::axis);
                    canvas.text({x, level}, tick.label, {"middle", 11});
                }
            } else if (fits_level(id)) {
                canvas.text({middle, level}, label(id), {"middle", 11});
            } else if (is_named(id)) {
                canvas.text({middle + 4, upright}, label(id), {labels_above ? "start" : "end", 11, true});
            }
        }
    }

private:
    struct PlacedBar {
        Interval span;
        bool is_turned = false;
        double left = 0;
    };

    double width(RecordId id) const { return scale_ * static_cast<double>(bars_[id].span.length()); }
    bool is_named(RecordId id) const { return width(id) >= 9; }
    bool fits_level(RecordId id) const { return width(id) >= text_width(label(id), 11); }
    std::string label(RecordId id) const {
        return shortened(genome_[id].name, 36) + (is_turned(id) ? "*" : "");
    }

    const Genome& genome_;
    std::vector<RecordId> order_;
    std::vector<PlacedBar> bars_;  // by record
    Position total_ = 0;
    double scale_ = 0;
};

Sketch sketch_within_windows(const GenomePair& genomes, const Source<Alignment>& alignments,
                             const PlotOptions& options) {
    Sketcher sketcher;
    for_each_record(alignments, [&](Alignment& alignment) {
        const Pairing pairing = alignment.pairing;
        Interval in_query = options.query_window((*genomes.query)[pairing.query].name);
        if (!in_query.empty() && in_query != Interval{0, max_position})
            in_query = genomes.on_query_strand(in_query, pairing, "--query-region");
        alignment.blocks = blocks_within(
            alignment.blocks, {options.target_window((*genomes.target)[pairing.target].name), in_query});
        if (!alignment.blocks.empty()) sketcher.add(alignment, genomes);
    });
    return std::move(sketcher).finish(genomes);
}

/// The heaviest first. Weaker copies are left out, as they would hide the synteny.
std::vector<Ribbon> ribbons_between(const Sketch& sketch, const BarRow& targets, const BarRow& queries) {
    std::vector<Ribbon> parts;
    for (const Outline& outline : sketch.outlines) {
        if (!outline.is_best) continue;
        const Pairing pairing = outline.pairing;
        const auto in_query = [&](Position along) {
            const bool is_forward = pairing.strand == Strand::forward;
            return queries.pixel(pairing.query,
                                 is_forward ? along : sketch.query[pairing.query].length - along);
        };
        for (const Piece& piece : outline.pieces)
            parts.push_back({targets.pixel(pairing.target, piece.area.target.begin),
                             targets.pixel(pairing.target, piece.area.target.end),
                             in_query(piece.area.query.begin), in_query(piece.area.query.end), piece.pairs});
    }
    std::vector<Ribbon> ribbons = joined_ribbons(std::move(parts), bridged_pixels);
    std::ranges::stable_sort(ribbons, std::greater(), &Ribbon::pairs);
    return ribbons;
}

void draw_ribbon(Canvas& canvas, const Ribbon& ribbon, const BarRow& targets, const Box& box) {
    // The thinnest are widened to where they show. Those, and any in which little aligns, are fainter.
    const double width = ribbon.target_end - ribbon.target_begin;
    const double padding = std::max(0.0, 0.4 - width);
    const double density = static_cast<double>(ribbon.pairs) / targets.bases_in(width + padding);
    canvas.shape(fmt::format("M{0:.2f} {4}L{1:.2f} {4}C{1:.2f} {5} {3:.2f} {5} {3:.2f} {6}L{2:.2f} "
                             "{6}C{2:.2f} {5} {0:.2f} {5} {0:.2f} {4}z",
                             ribbon.target_begin, ribbon.target_end + padding, ribbon.query_begin,
                             ribbon.query_end + (ribbon.is_inverted() ? -padding : padding), box.top,
                             box.top + box.height / 2, box.bottom()),
                 ribbon.is_inverted() ? colours::reverse : colours::forward,
                 std::round(100 * std::clamp(3 * density, 0.02, 0.55)) / 100);
}

}  // namespace

void draw_ribbon_plot(const GenomePair& genomes, const Source<Alignment>& alignments,
                      const PlotOptions& options, const Warn& warn, Canvas& canvas) {
    const Sketch sketch = sketch_within_windows(genomes, alignments, options);
    if (sketch.outlines.empty()) warn(std::string(nothing_to_draw));
    if (sketch.has_unturned_strands) warn(std::string(unturned_strands));
    std::vector<bool> in_target(sketch.target.size());
    std::vector<bool> in_query(sketch.query.size());
    for (const Outline& outline : sketch.outlines)
        in_target[outline.pairing.target] = in_query[outline.pairing.query] = true;
    const bool arranges = !options.keeps_order && std::ranges::count(in_query, true) > 1;

    Box box{40, 0, static_cast<double>(options.width), ribbon_room};
    const BarRow targets(sketch.target, Arrangement::as_given(sketch.target), in_target,
                         options.target_window, box);
    // A minus strand that is a record of its own has a name that no region has, and lies whole in the window.
    const PlotWindow query_window = [&](std::string_view name) {
        return genomes.query->find(name) ? options.query_window(name) : whole_sequence(name);
    };
    const BarRow queries(
        sketch.query, arranges ? Arrangement::following_target(sketch) : Arrangement::as_given(sketch.query),
        in_query, query_window, box);
    std::vector<Ribbon> ribbons = ribbons_between(sketch, targets, queries);
    if (ribbons.size() > max_ribbons) {
        warn(fmt::format("only the {} widest of {} ribbons are drawn; --region shows more of a part",
                         max_ribbons, ribbons.size()));
        ribbons.resize(max_ribbons);
    }

    box.top = std::round(80 + targets.label_room() + bar_thickness);
    const double last_line = box.bottom() + bar_thickness + queries.label_room() + 18;
    const std::string title =
        options.title.empty() ? fmt::format("{} alignments", with_commas(sketch.offered)) : options.title;
    canvas.begin(box.right() + 40, last_line + 14, title);
    canvas.text({box.left, 24}, title, {.size = 16});
    draw_legend(
        canvas, {box.left, 46},
        std::array<LegendEntry, 2>{{{"same direction", colours::forward}, {"inverted", colours::reverse}}});
    canvas.text({box.left + box.width / 2, 72}, targets.heading(genome_role("Target", options.target_label)),
                {"middle", 13});
    canvas.text({box.left + box.width / 2, last_line},
                queries.heading(genome_role("Query", options.query_label)), {"middle", 13});
    for (const Ribbon& ribbon : ribbons) draw_ribbon(canvas, ribbon, targets, box);
    targets.draw(canvas, box.top - bar_thickness, true);
    queries.draw(canvas, box.bottom(), false);
    canvas.finish();
}

}  // namespace orthoweave
