#include "formats/plot/synteny_plot.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "formats/io/fields.hpp"

namespace orthoweave {

namespace {

constexpr std::array<Colour, 20> palette{0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2,
                                         0xbcbd22, 0x17becf, 0x393b79, 0x7fb1e0, 0xffbb78, 0x98df8a, 0xff9896,
                                         0xc5b0d5, 0xc49c94, 0x843c39, 0x637939, 0x7b4173, 0xe7ba52};
constexpr Colour other_colour = 0x999999;
constexpr double lane_height = 11;
constexpr double bar_pitch = 2 * lane_height + 12;

struct Bar {
    RecordId record;
    Interval window;
    std::vector<NetItem> parts;
};

/// A colour for each of the main query records, or for each stretch of them if they are few.
class QueryColours {
public:
    QueryColours(std::span<const Bar> bars, const Genome& query) {
        std::map<RecordId, std::pair<Position, Interval>> uses;
        for (const Bar& bar : bars) {
            for (const NetItem& part : bar.parts) {
                auto& [bases, span] = uses.try_emplace(part.other, 0, part.other_span).first->second;
                bases += part.span.length();
                span = hull(span, part.other_span);
            }
        }
        std::vector<RecordId> main;
        main.reserve(uses.size());
        for (const auto& [id, use] : uses) main.push_back(id);
        std::ranges::stable_sort(main, std::greater(), [&](RecordId id) { return uses[id].first; });
        main.resize(std::min(main.size(), palette.size()));
        stretches_ = std::max<Position>(1, 10 / std::max<Position>(std::ssize(main), 1));
        for (const RecordId id : main) {
            const Interval span = uses[id].second;
            const Key& key = keys_[id] = {labels.size(), span.begin, span.length() / stretches_ + 1};
            for (Position i = 0; i < stretches_; ++i)
                labels.push_back(
                    shortened(query[id].name, 30) +
                    (stretches_ == 1 ? "" : " from " + with_commas(key.begin + i * key.step + 1)));
        }
        if (uses.size() > main.size()) labels.emplace_back("other");
    }

    /// An index into the palette, or its size for the other records.
    std::size_t index(RecordId id, Position position) const {
        const auto key = keys_.find(id);
        if (key == keys_.end()) return palette.size();
        return key->second.first +
               std::clamp<Position>((position - key->second.begin) / key->second.step, 0, stretches_ - 1);
    }
    static Colour colour(std::size_t index) { return index < palette.size() ? palette[index] : other_colour; }

    std::vector<std::string> labels;

private:
    struct Key {
        std::size_t first;
        Position begin;
        Position step;
    };
    std::map<RecordId, Key> keys_;
    Position stretches_;
};

/// Each pixel takes the colour that has most of its bases, and a height by how many are filled.
void draw_lane(Canvas& canvas, const Bar& bar, Strand strand, const QueryColours& colours, Pixel origin,
               double bases_per_pixel) {
    const auto pixel_of = [&](Position base) {
        return static_cast<double>(base - bar.window.begin) / bases_per_pixel;
    };
    std::vector<std::array<double, palette.size() + 1>> shares(
        static_cast<std::size_t>(pixel_of(bar.window.end)) + 1);
    for (const NetItem& part : bar.parts) {
        if (part.strand != strand) continue;
        const double from = pixel_of(part.span.begin);
        const double to = pixel_of(part.span.end);
        for (auto x = static_cast<std::size_t>(std::max(from, 0.0));
             static_cast<double>(x) < to && x < shares.size(); ++x) {
            const auto left = static_cast<double>(x);
            const double along = std::clamp((left + 0.5 - from) / (to - from), 0.0, 1.0);
            const auto offset = static_cast<Position>((strand == Strand::forward ? along : 1 - along) *
                                                      static_cast<double>(part.other_span.length()));
            shares[x][colours.index(part.other, part.other_span.begin + offset)] +=
                std::min(to, left + 1) - std::max(from, left);
        }
    }
    const auto look = [&](std::size_t x) {
        const double filled = std::accumulate(shares[x].begin(), shares[x].end(), 0.0);
        return std::pair(std::ranges::max_element(shares[x]) - shares[x].begin(),
                         std::ceil(std::sqrt(std::min(filled, 1.0)) * 4) / 4 * lane_height);
    };
    for (std::size_t begin = 0, end = 0; begin < shares.size(); begin = end) {
        while (end < shares.size() && look(end) == look(begin)) ++end;
        const auto [index, height] = look(begin);
        if (height > 0)
            canvas.fill(
                {origin.x + static_cast<double>(begin), origin.y - (strand == Strand::forward ? height : 0),
                 static_cast<double>(end - begin), height},
                QueryColours::colour(index));
    }
}

std::vector<Bar> bars_of(const Genome& target, const Net& net, const PlotOptions& options, const Warn& warn) {
    std::vector<Bar> bars;
    for (const auto& [record, items] : net) {
        const Interval whole{0, target[record].length};
        Bar bar{record, intersection(whole, options.target_window(target[record].name))};
        if (bar.window.empty()) continue;
        bar.parts = filled_parts(items);
        std::erase_if(bar.parts, [&](const NetItem& part) {
            return part.span.empty() || !part.span.overlaps(bar.window);
        });
        bars.push_back(std::move(bar));
    }
    if (bars.empty()) warn("there is no fill to draw");
    if (bars.size() <= max_synteny_bars) return bars;
    warn(fmt::format("only the {} longest of {} target sequences are drawn; --region shows another",
                     max_synteny_bars, bars.size()));
    std::ranges::stable_sort(bars, std::greater(), [](const Bar& bar) { return bar.window.length(); });
    bars.resize(max_synteny_bars);
    return bars;
}

}  // namespace

void draw_synteny_plot(const GenomePair& genomes, const Net& net, const PlotOptions& options,
                       const Warn& warn, Canvas& canvas) {
    const std::vector<Bar> bars = bars_of(*genomes.target, net, options, warn);
    const QueryColours colours(bars, *genomes.query);
    const auto label = [&](const Bar& bar) { return shortened((*genomes.target)[bar.record].name, 36); };
    Interval scale{0, 1};
    Box box{40, 64, static_cast<double>(options.width), bar_pitch * static_cast<double>(bars.size())};
    for (const Bar& bar : bars) {
        if (bar.window.length() > scale.length()) scale = bar.window;
        box.left = std::max(box.left, text_width(label(bar), 11) + 20);
    }
    double legend_width = 60;
    for (const std::string& text : colours.labels)
        legend_width = std::max(legend_width, text_width(text, 11) + 30);
    const double bases_per_pixel = static_cast<double>(scale.length()) / box.width;

    const std::string title =
        !options.title.empty() ? options.title
        : options.target_label.empty() || options.query_label.empty()
            ? "Synteny"
            : fmt::format("Synteny of {} with {}", options.target_label, options.query_label);
    canvas.begin(box.right() + 30 + legend_width,
                 std::max(box.bottom() + 36, box.top + 30 + 18 * static_cast<double>(colours.labels.size())),
                 title);
    canvas.text({box.left, 24}, title, {.size = 16});
    canvas.text(
        {box.left, 44},
        "The target, coloured by the query: the same strand above each line, and the opposite strand below",
        {.size = 11});
    for (const Tick& tick : ticks_for(scale, box.width)) {
        const double x = box.left + static_cast<double>(tick.position - scale.begin) / bases_per_pixel;
        canvas.line({x, box.top}, {x, box.bottom()}, colours::grid);
        canvas.text({x, box.bottom() + 16}, tick.label, {"middle", 11});
    }
    double y = box.top + bar_pitch / 2;
    for (const Bar& bar : bars) {
        for (const Strand strand : {Strand::forward, Strand::reverse})
            draw_lane(canvas, bar, strand, colours, {box.left, y}, bases_per_pixel);
        canvas.line({box.left, y}, {box.left + static_cast<double>(bar.window.length()) / bases_per_pixel, y},
                    colours::axis);
        canvas.text({box.left - 8, y + 4}, label(bar), {"end", 11});
        y += bar_pitch;
    }
    for (std::size_t i = 0; i < colours.labels.size(); ++i)
        draw_legend(canvas, {box.right() + 24, box.top + 12 + 18 * static_cast<double>(i)},
                    std::array{LegendEntry{colours.labels[i], QueryColours::colour(i)}});
    canvas.finish();
}

}  // namespace orthoweave
