#include "formats/plot/identity_plot.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/io/fields.hpp"
#include "formats/plot/est_track.hpp"
#include "formats/plot/ink.hpp"
#include "lib/core/reshape.hpp"
#include "lib/measure/simplify.hpp"

namespace orthoweave {
namespace {

constexpr double plot_height = 100;
constexpr double left_margin = 56;
constexpr double lowest_identity = 0.5;

struct TargetMarks {
    std::vector<Dash> dashes;
    Position pairs = 0;
    Position end = 0;
    EstEvidence ests;
    EstEvidence query_ests;
};

std::map<RecordId, TargetMarks> collect_dashes(const GenomePair& genomes, const Source<Alignment>& alignments,
                                               const PlotOptions& options, bool as_ests, const Warn& warn) {
    std::map<RecordId, TargetMarks> records;
    const EstsBySequence query_ests =
        options.query_ests_path.empty() ? EstsBySequence{} : read_ests(options.query_ests_path, warn);
    for_each_record(alignments, [&](const Alignment& alignment) {
        const Genome::Record& target = (*genomes.target)[alignment.pairing.target];
        const Interval window = options.target_window(target.name);
        const std::vector<Block> blocks = clip_to_target(alignment.blocks, window);
        if (blocks.empty()) return;
        TargetMarks& record = records[alignment.pairing.target];
        record.end = std::max(record.end, blocks.back().end().target);
        if (as_ests) {
            record.ests.add(alignment);
            record.pairs += alignment.aligned_pairs();
            return;
        }
        if (const auto ests = query_ests.find((*genomes.query)[alignment.pairing.query].name);
            ests != query_ests.end())
            record.query_ests.add_carried_over(ests->second, alignment, genomes);
        // Blocks are pooled until they fill a quarter of a pixel.
        const Position unseen = (std::min(window.end, std::max(record.end, target.length)) - window.begin) /
                                (4 * options.width * options.rows);
        for (const Dash& dash :
             dashes_of(blocks, alignment.pairing.strand, *letters_of(alignment, genomes), unseen)) {
            record.dashes.push_back(dash);
            record.pairs += dash.pairs;
        }
    });
    return records;
}

void draw_ticks(Canvas& canvas, const Ruler& ruler, double top) {
    for (const Tick& tick : ticks_for(ruler.span, ruler.width)) {
        canvas.line({ruler.pixel(tick.position), top}, {ruler.pixel(tick.position), top + 4}, colours::axis);
        canvas.text({ruler.pixel(tick.position), top + 15}, tick.label, {"middle", 10});
    }
}

void draw_row(Canvas& canvas, const Ruler& ruler, double top, std::span<const Dash> dashes,
              std::size_t max_vectors) {
    const Box box{ruler.left, top, ruler.width, plot_height};
    const auto height_of = [&](double identity) {
        return box.top + box.height * (1 - identity) / (1 - lowest_identity);
    };
    for (const int percent : {50, 75, 100}) {
        canvas.line({box.left, height_of(percent / 100.0)}, {box.right(), height_of(percent / 100.0)},
                    colours::grid);
        canvas.text({box.left - 5, height_of(percent / 100.0) + 3}, fmt::format("{}%", percent), {"end", 10});
    }
    Ink ink(box, {colours::forward, colours::reverse}, max_vectors);
    for (const Dash& dash : dashes) {
        const Interval shown = intersection(dash.span, ruler.span);
        const double identity = static_cast<double>(dash.matches) / static_cast<double>(dash.pairs);
        if (shown.empty() || identity < lowest_identity) continue;
        ink.stroke({ruler.pixel(shown.begin), height_of(identity)},
                   {ruler.pixel(shown.end), height_of(identity)}, static_cast<std::size_t>(dash.strand));
    }
    ink.draw(canvas);
    canvas.frame(box, colours::axis);
}

void draw_along_target(const GenomePair& genomes, const Source<Alignment>& alignments,
                       const PlotOptions& options, bool as_ests, const Warn& warn, Canvas& canvas) {
    const std::map<RecordId, TargetMarks> records =
        collect_dashes(genomes, alignments, options, as_ests, warn);
    if (records.empty()) {
        warn(std::string(nothing_to_draw));
        canvas.begin(options.width, 40, "No alignments");
        canvas.text({left_margin, 24}, "No alignments", {.size = 16});
        canvas.finish();
        return;
    }
    const auto& [id, record] =
        *std::ranges::max_element(records, {}, [](const auto& entry) { return entry.second.pairs; });
    const Genome::Record& target = (*genomes.target)[id];
    if (records.size() > 1)
        warn(fmt::format("only {} is drawn, of {} target sequences; --region chooses another", target.name,
                         records.size()));
    Interval span = options.target_window(target.name);
    if (span.end == max_position || target.length != unknown_length)
        span.end = std::min(span.end, std::max(record.end, target.length));

    std::optional<GeneTrack> genes;
    std::optional<RepeatTrack> repeats;
    if (!options.genes_path.empty()) genes.emplace(options.genes_path, target.name, warn);
    if (!options.repeats_path.empty()) repeats.emplace(options.repeats_path, *genomes.target, id);
    std::vector<std::pair<EstEvidence, double>> ests;  // with the height of their boxes
    if (!options.query_ests_path.empty()) ests.emplace_back(record.query_ests, 7);
    if (as_ests) ests.emplace_back(record.ests, 12);
    if (!options.ests_path.empty()) {
        EstEvidence track = read_ests(options.ests_path, warn)[target.name];
        if (track.empty()) warn(fmt::format("{}: no EST lies on {}", options.ests_path, target.name));
        ests.emplace_back(std::move(track), 12);
    }
    const double est_room = est_track_height * static_cast<double>(ests.size());
    const double gene_room = est_room + (genes ? GeneTrack::height : 0);
    const double track_room = gene_room + (repeats ? RepeatTrack::height : 0);
    const double row_height = track_room + (as_ests ? 0 : plot_height) + 34;
    const Position rows = std::min<Position>(options.rows, span.length());

    const std::string title =
        options.title.empty()
            ? fmt::format(
                  "{}{} along {}{}: {} to {}", as_ests ? "ESTs" : "Percent identity",
                  as_ests || options.query_label.empty() ? "" : " with " + shortened(options.query_label, 48),
                  options.target_label.empty() ? "" : shortened(options.target_label, 48) + " ",
                  shortened(target.name, 48), with_commas(span.begin + 1), with_commas(span.end))
            : options.title;
    canvas.begin(left_margin + options.width + 36, 64 + row_height * static_cast<double>(rows), title);
    canvas.text({left_margin, 24}, title, {.size = 16});
    std::vector<LegendEntry> legend{{"same strand", colours::forward}, {"opposite strand", colours::reverse}};
    if (as_ests) legend.clear();
    if (!ests.empty()) legend.insert(legend.end(), est_shades.begin(), est_shades.end());
    if (repeats) legend.insert(legend.end(), RepeatTrack::classes.begin(), RepeatTrack::classes.end());
    draw_legend(canvas, {left_margin, 46}, legend);
    for (Position row = 0; row < rows; ++row) {
        const Ruler ruler{shifted({span.length() * row / rows, span.length() * (row + 1) / rows}, span.begin),
                          left_margin, static_cast<double>(options.width)};
        const double top = 64 + row_height * static_cast<double>(row);
        for (std::size_t i = 0; i < ests.size(); ++i)
            draw_ests(canvas, ests[i].first, ruler, top + est_track_height * static_cast<double>(i),
                      ests[i].second);
        if (genes) genes->draw(canvas, ruler, top + est_room);
        if (repeats) repeats->draw(canvas, ruler, top + gene_room);
        if (!as_ests) draw_row(canvas, ruler, top + track_room, record.dashes, 30'000 / rows);
        if (as_ests)
            canvas.line({ruler.left, top + track_room}, {ruler.left + ruler.width, top + track_room},
                        colours::axis);
        draw_ticks(canvas, ruler, top + row_height - 34);
    }
    canvas.finish();
}

}  // namespace

void draw_identity_plot(const GenomePair& genomes, const Source<Alignment>& alignments,
                        const PlotOptions& options, const Warn& warn, Canvas& canvas) {
    draw_along_target(genomes, alignments, options, false, warn, canvas);
}

void draw_est_plot(const GenomePair& genomes, const Source<Alignment>& alignments, const PlotOptions& options,
                   const Warn& warn, Canvas& canvas) {
    draw_along_target(genomes, alignments, options, true, warn, canvas);
}

}  // namespace orthoweave
