#include "formats/plot/chart.hpp"

#include "formats/io/fields.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace orthoweave {

namespace {

/// Okabe and Ito's, which the colour-blind can tell apart.
constexpr std::array<Colour, 8> palette{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                        0xe69f00, 0x56b4e9, 0x000000, 0x999999};
constexpr Box area{95, 40, 560, 400};

struct Axis {
    Position step;
    Interval span;

    double share(double value) const {
        return (value - static_cast<double>(span.begin)) / static_cast<double>(span.length());
    }
};

Axis axis_for(const LineChart& chart, double ChartPoint::*coordinate) {
    std::vector<double> values;
    for (const ChartSeries& series : chart.series) {
        for (const ChartPoint& point : series.line) values.push_back(point.*coordinate);
    }
    if (values.empty()) return {1, {0, 1}};
    const auto [low, high] = std::ranges::minmax(values);
    const Position step = round_step((high - low) / 6);
    const Position begin = static_cast<Position>(low) / step * step;
    return {step, {begin, std::max(round_up(std::llround(std::ceil(high)), step), begin + step)}};
}

}  // namespace

Position round_step(double least) {
    Position step = 1;
    for (int i = 0; static_cast<double>(step) < least; ++i) step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    return step;
}

void draw_chart(const LineChart& chart, OutputFile& file) {
    constexpr double row_height = 18;
    double legend_width = 0;
    for (const ChartSeries& series : chart.series)
        legend_width = std::max(legend_width, Svg::text_width(series.label));
    Svg svg(file, area.right() + 70 + legend_width,
            std::max(area.bottom(), area.top + row_height * static_cast<double>(chart.series.size())) + 55,
            chart.title);
    const Axis across = axis_for(chart, &ChartPoint::x);
    const Axis up = axis_for(chart, &ChartPoint::y);
    const auto pixel = [&](ChartPoint point) {
        return Pixel{area.left + area.width * across.share(point.x),
                     area.bottom() - area.height * up.share(point.y)};
    };

    svg.text({area.left, 24}, chart.title, {.size = 16});
    for (Position at = across.span.begin; at <= across.span.end; at += across.step) {
        const double x = pixel({static_cast<double>(at), 0}).x;
        svg.line({x, area.top}, {x, area.bottom()}, colours::grid);
        svg.text({x, area.bottom() + 16}, with_commas(at), {.anchor = "middle", .size = 11});
    }
    for (Position at = up.span.begin; at <= up.span.end; at += up.step) {
        const double y = pixel({0, static_cast<double>(at)}).y;
        svg.line({area.left, y}, {area.right(), y}, colours::grid);
        svg.text({area.left - 6, y + 4}, with_commas(at), {.anchor = "end", .size = 11});
    }
    svg.frame(area, colours::axis);
    svg.text({area.left + area.width / 2, area.bottom() + 40}, chart.x_label, {.anchor = "middle"});
    svg.text({18, area.top + area.height / 2}, chart.y_label, {.anchor = "middle", .upright = true});

    for (std::size_t i = 0; i < chart.series.size(); ++i) {
        const Colour colour = palette[i % palette.size()];
        std::string line;
        std::string dots;
        for (const ChartPoint point : chart.series[i].line)
            line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', pixel(point).x, pixel(point).y);
        for (const ChartPoint point : chart.series[i].dots)
            dots += fmt::format("M{:.1f} {:.1f}h0", pixel(point).x, pixel(point).y);
        svg.strokes(line, colour, 1.5);
        svg.strokes(dots, colour, 7);
        const double y = area.top + 10 + row_height * static_cast<double>(i);
        svg.fill({area.right() + 30, y - 8, 12, 8}, colour);
        svg.text({area.right() + 48, y}, chart.series[i].label);
    }
    svg.finish();
}

}  // namespace orthoweave
