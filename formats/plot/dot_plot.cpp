#include "formats/plot/dot_plot.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/io/fields.hpp"
#include "formats/plot/ink.hpp"
#include "lib/core/error.hpp"
#include "lib/measure/simplify.hpp"

namespace orthoweave {
namespace {

/// A record, or the minus strand of one whose length is unknown and so cannot be turned round.
using BandId = std::pair<RecordId, Strand>;

/// The records along one side of the plot.
class GenomeAxis {
public:
    GenomeAxis(const Genome& genome, PlotWindow window) : genome_(genome), window_(std::move(window)) {}

    /// The part of a record that is shown, which may be none.
    Interval window(RecordId id) const {
        const Interval whole{0, genome_[id].length == unknown_length ? max_position : genome_[id].length};
        return intersection(whole, window_(genome_[id].name));
    }

    void include(BandId id, Position end) {
        Interval span = window(id.first);
        if (span.end == max_position) span.end = end;
        Band& band = bands_.try_emplace(id, Band{{span.begin, span.begin}}).first->second;
        total_ += std::max<Position>(0, span.end - band.span.end);
        band.span = hull(band.span, span);
    }

    Position total() const { return total_; }
    bool has_unturned_band() const {
        return std::ranges::any_of(bands_,
                                   [](const auto& band) { return band.first.second == Strand::reverse; });
    }

    /// The axis runs from pixel `start` to pixel `end`.
    void lay_out(double start, double end) {
        scale_ = (end - start) / static_cast<double>(std::max<Position>(total_, 1));
        for (auto& [id, band] : bands_)
            start = (band.start = start) + scale_ * static_cast<double>(band.span.length());
    }

    double pixel(BandId id, Position position) const {
        const Band& band = bands_.at(id);
        return band.start + scale_ * static_cast<double>(position - band.span.begin);
    }

    /// The room that the labels need, across the axis.
    double label_room() const {
        double room = 60;
        for (const auto& [id, band] : bands_)
            room = std::max(room, bands_.size() > 1 ? text_width(label(id), 11) : 0);
        return room + 40;
    }

    void draw(Canvas& canvas, const Box& box, bool vertical, std::string_view role) const {
        const auto rule = [&](double at) {
            vertical ? canvas.line({box.left, at}, {box.right(), at}, colours::grid)
                     : canvas.line({at, box.top}, {at, box.bottom()}, colours::grid);
        };
        const auto mark = [&](double at, std::string_view text, bool upright) {
            if (vertical) canvas.text({box.left - 6, at + 4}, text, {"end", 11});
            if (!vertical)
                canvas.text({at + (upright ? 4 : 0), box.bottom() + (upright ? 6 : 16)}, text,
                            {upright ? "end" : "middle", 11, upright});
        };
        std::string heading(role);
        for (const auto& [id, band] : bands_) {
            const double pixels = std::abs(scale_) * static_cast<double>(band.span.length());
            if (bands_.size() > 1) {
                if (pixels >= 4) rule(band.start);
                if (pixels >= 11) mark(pixel(id, band.span.begin + band.span.length() / 2), label(id), true);
                continue;
            }
            heading += ": " + label(id);
            for (const Tick& tick : ticks_for(band.span, pixels)) {
                rule(pixel(id, tick.position));
                mark(pixel(id, tick.position), tick.label, false);
            }
        }
        if (bands_.size() > 1)
            heading +=
                fmt::format(": {} sequences, {} bases", with_commas(std::ssize(bands_)), with_commas(total_));
        canvas.text(vertical ? Pixel{20, box.top + box.height / 2}
                             : Pixel{box.left + box.width / 2, box.bottom() + room_below() - 14},
                    heading, {"middle", 13, vertical});
    }

    double room_below() const { return bands_.size() > 1 ? label_room() : 55; }

private:
    struct Band {
        Interval span;
        double start = 0;
    };

    std::string label(BandId id) const {
        return shortened(genome_[id.first].name, 36) + (id.second == Strand::reverse ? " (-)" : "");
    }

    const Genome& genome_;
    PlotWindow window_;
    std::map<BandId, Band> bands_;
    Position total_ = 0;
    double scale_ = 0;
};

class DotPlot {
public:
    DotPlot(const GenomePair& genomes, const PlotOptions& options)
        : genomes_(genomes),
          options_(options),
          target_(*genomes.target, options.target_window),
          query_(*genomes.query, options.query_window) {}

    void add(const Alignment& alignment) {
        const Pairing pairing = alignment.pairing;
        const Position length = (*genomes_.query)[pairing.query].length;
        const bool turned = pairing.strand == Strand::reverse && length != unknown_length;
        const Interval in_target = target_.window(pairing.target);
        Interval in_query = query_.window(pairing.query);
        if (in_target.empty() || in_query.empty()) return;
        if (pairing.strand == Strand::reverse && !turned && in_query != Interval{0, max_position})
            genomes_.known_lengths(pairing, "--query-region");
        if (turned) in_query = on_other_strand(in_query, length);

        // The axes only grow, so a drift that cannot be seen now never will be.
        const Position unseen = std::min(target_.total(), query_.total()) / (4 * options_.width);
        const std::size_t first = strokes_.size();
        for (const Stroke& stroke : strokes_of(alignment.blocks, {in_target, in_query}, unseen))
            strokes_.push_back({pairing, turned, stroke.from, stroke.to});
        if (strokes_.size() == first) return;
        ++count_;
        target_.include({pairing.target, Strand::forward}, strokes_.back().to.target);
        query_.include(strokes_.back().query_band(), strokes_.back().to.query);
    }

    void draw(const Warn& warn, Canvas& canvas) {
        if (count_ == 0) warn(std::string(nothing_to_draw));
        if (query_.has_unturned_band()) warn(std::string(unturned_strands));
        const auto side = static_cast<double>(options_.width);
        const Box box{query_.label_room(), 56, side, side};
        target_.lay_out(box.left, box.right());
        query_.lay_out(box.bottom(), box.top);
        const std::string title =
            options_.title.empty() ? fmt::format("{} alignments", with_commas(count_)) : options_.title;
        canvas.begin(box.right() + 36, box.bottom() + target_.room_below(), title);
        canvas.text({box.left, 24}, title, {.size = 16});
        draw_legend(canvas, {box.left, 46},
                    std::array<LegendEntry, 2>{
                        {{"same strand", colours::forward}, {"opposite strand", colours::reverse}}});
        target_.draw(canvas, box, false, genome_role("Target", options_.target_label));
        query_.draw(canvas, box, true, genome_role("Query", options_.query_label));

        Ink ink(box, {colours::forward, colours::reverse});
        for (const PlacedStroke& stroke : strokes_) {
            const auto place = [&](Point vertex) {
                const Position query = stroke.turned
                                           ? (*genomes_.query)[stroke.pairing.query].length - vertex.query
                                           : vertex.query;
                return Pixel{target_.pixel({stroke.pairing.target, Strand::forward}, vertex.target),
                             query_.pixel(stroke.query_band(), query)};
            };
            ink.stroke(place(stroke.from), place(stroke.to), static_cast<std::size_t>(stroke.pairing.strand));
        }
        ink.draw(canvas);
        canvas.frame(box, colours::axis);
        canvas.finish();
    }

private:
    struct PlacedStroke {
        Pairing pairing;
        bool turned;
        Point from;
        Point to{};

        BandId query_band() const { return {pairing.query, turned ? Strand::forward : pairing.strand}; }
    };

    const GenomePair& genomes_;
    const PlotOptions& options_;
    GenomeAxis target_;
    GenomeAxis query_;
    std::vector<PlacedStroke> strokes_;
    std::int64_t count_ = 0;
};

}  // namespace

void draw_dot_plot(const GenomePair& genomes, const Source<Alignment>& alignments, const PlotOptions& options,
                   const Warn& warn, Canvas& canvas) {
    DotPlot plot(genomes, options);
    for_each_record(alignments, [&](const Alignment& alignment) { plot.add(alignment); });
    plot.draw(warn, canvas);
}

}  // namespace orthoweave
