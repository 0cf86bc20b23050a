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
constexpr std::array<Colour, 8> series_colours{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                               0xe69f00, 0x56b4e9, 0x000000, 0x999999};
constexpr Box first_area{95, 56, 480, 340};
constexpr Pixel panel_pitch{590, 425};

class Axis {
public:
    Axis(const std::vector<double>& values, bool logarithmic) : logarithmic_(logarithmic) {
        const auto [low, high] =
            values.empty() ? std::ranges::minmax_result<double>{1, 1} : std::ranges::minmax(values);
        const double range = std::max(scaled(high) - scaled(low), 1e-9 * std::abs(scaled(high)));
        if (!logarithmic && range > 0) {
            const double unit = std::pow(10, std::floor(std::log10(range / 6)));
            step_ = unit * static_cast<double>(round_step(range / 6 / unit));
        }
        first_ = std::llround(std::floor(scaled(low) / step_ + 1e-6));
        last_ = std::max<Position>(first_ + 1, std::llround(std::ceil(scaled(high) / step_ - 1e-6)));
    }

    double share(double value) const {
        return std::clamp(
            (scaled(value) / step_ - static_cast<double>(first_)) / static_cast<double>(last_ - first_), 0.0,
            1.0);
    }

    std::vector<std::pair<double, std::string>> ticks() const {
        std::vector<std::pair<double, std::string>> ticks;
        for (Position i = first_; i <= last_; ++i) {
            const double value = logarithmic_ ? std::pow(10, i) : step_ * static_cast<double>(i);
            const bool is_whole = std::abs(value) < 1e15 && value == std::round(value);
            ticks.emplace_back(value,
                               is_whole ? with_commas(std::llround(value)) : fmt::format("{:g}", value));
        }
        return ticks;
    }

private:
    double scaled(double value) const { return logarithmic_ ? std::log10(std::max(value, 1e-300)) : value; }

    bool logarithmic_;
    double step_ = 1;
    Position first_ = 0;  // in steps
    Position last_ = 0;
};

Axis axis_for(const ChartPanel& panel, double ChartPoint::*coordinate, bool logarithmic) {
    std::vector<double> values;
    for (const ChartSeries& series : panel.series) {
        for (const ChartPoint& point : series.line) values.push_back(point.*coordinate);
    }
    return {values, logarithmic};
}

void draw_line(Canvas& canvas, std::string_view path, std::size_t series) {
    canvas.strokes(path, series_colours[series % series_colours.size()], 1.5,
                   series / series_colours.size() % 2 == 1);
}

void draw_panel(const LineChart& chart, const ChartPanel& panel, const Box& area,
                const std::vector<std::string>& legend, Canvas& canvas) {
    const Axis across = axis_for(panel, &ChartPoint::x, chart.logarithmic);
    const Axis up = axis_for(panel, &ChartPoint::y, chart.logarithmic);
    const auto x_of = [&](double value) { return area.left + area.width * across.share(value); };
    const auto y_of = [&](double value) { return area.bottom() - area.height * up.share(value); };
    canvas.text({area.left, area.top - 8}, panel.title, {.size = 13});
    for (const auto& [value, label] : across.ticks()) {
        canvas.line({x_of(value), area.top}, {x_of(value), area.bottom()}, colours::grid);
        canvas.text({x_of(value), area.bottom() + 16}, label, {.anchor = "middle", .size = 11});
    }
    for (const auto& [value, label] : up.ticks()) {
        canvas.line({area.left, y_of(value)}, {area.right(), y_of(value)}, colours::grid);
        canvas.text({area.left - 6, y_of(value) + 4}, label, {.anchor = "end", .size = 11});
    }
    canvas.frame(area, colours::axis);
    canvas.text({area.left + area.width / 2, area.bottom() + 38}, chart.x_label, {.anchor = "middle"});
    canvas.text({area.left - 75, area.top + area.height / 2}, chart.y_label,
                {.anchor = "middle", .upright = true});

    for (const ChartSeries& series : panel.series) {
        const std::size_t index = std::ranges::find(legend, series.label) - legend.begin();
        std::string line;
        std::string dots;
        std::string bars;
        for (const ChartPoint point : series.line)
            line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', x_of(point.x), y_of(point.y));
        for (const ChartPoint point : series.dots) {
            dots += fmt::format("M{:.1f} {:.1f}h0", x_of(point.x), y_of(point.y));
            if (point.error > 0)
                bars += fmt::format("M{:.1f} {:.1f}V{:.1f}", x_of(point.x), y_of(point.y - point.error),
                                    y_of(point.y + point.error));
        }
        draw_line(canvas, line, index);
        canvas.strokes(dots, series_colours[index % series_colours.size()], 5, false);
        canvas.strokes(bars, series_colours[index % series_colours.size()], 1, false);
    }
}

}  // namespace

Position round_step(double least) {
    Position step = 1;
    for (int i = 0; static_cast<double>(step) < least; ++i) step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    return step;
}

void draw_chart(const LineChart& chart, Canvas& canvas) {
    constexpr double row_height = 18;
    std::vector<std::string> legend;
    double legend_width = 0;
    for (const ChartPanel& panel : chart.panels) {
        for (const ChartSeries& series : panel.series) {
            if (std::ranges::count(legend, series.label) == 0) legend.push_back(series.label);
            legend_width = std::max(legend_width, text_width(series.label));
        }
    }
    const auto area_of = [](std::size_t panel) {
        const std::size_t row = panel / 2;
        return Box{first_area.left + panel_pitch.x * static_cast<double>(panel % 2),
                   first_area.top + panel_pitch.y * static_cast<double>(row), first_area.width,
                   first_area.height};
    };
    const std::size_t last = std::max<std::size_t>(chart.panels.size(), 1) - 1;
    const double right = area_of(std::min<std::size_t>(last, 1)).right();
    canvas.begin(
        right + 75 + legend_width,
        std::max(area_of(last).bottom(), first_area.top + row_height * static_cast<double>(legend.size())) +
            55,
        chart.title);
    canvas.text({first_area.left, 24}, chart.title, {.size = 16});
    for (std::size_t i = 0; i < chart.panels.size(); ++i)
        draw_panel(chart, chart.panels[i], area_of(i), legend, canvas);
    for (std::size_t i = 0; i < legend.size(); ++i) {
        const double y = first_area.top + 10 + row_height * static_cast<double>(i);
        draw_line(canvas, fmt::format("M{:.1f} {:.1f}h22", right + 30, y - 4), i);
        canvas.text({right + 58, y}, legend[i], {});
    }
    canvas.finish();
}

}  // namespace orthoweave
