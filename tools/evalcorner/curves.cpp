#include "tools/evalcorner/curves.hpp"

#include "formats/plot/chart.hpp"
#include "formats/plot/svg.hpp"

#include <fmt/format.h>
#include <span>
#include <vector>

namespace orthoweave {

std::vector<Table> comparison_tables(std::span<const NamedCurve> curves) {
    Table contests{"comparison",
                   fmt::format("{} at its corner thresholds", curves.front().name),
                   {"against", "won", "lost", "tied", "ratio"}};
    for (const NamedCurve& other : curves.subspan(1)) {
        const auto [won, lost, tied] = compare_at_corners(curves.front().curve, other.curve);
        const Cell ratio = lost > 0  ? Cell(static_cast<double>(won) / static_cast<double>(lost))
                           : won > 0 ? Cell("inf")
                                     : Cell();
        contests.rows.push_back({other.name, won, lost, tied, ratio});
    }
    Table counts{
        "counts", "Aligned pairs on and off the maximal chain", {"scheme", "threshold", "right", "wrong"}};
    for (const NamedCurve& named : curves) {
        for (const Score level : named.levels) {
            const CurvePoint point = counts_at(named.curve, level);
            counts.rows.push_back({named.name, level, point.right, point.wrong});
        }
    }
    return {contests, counts};
}

Table threshold_table(std::span<const NamedCurve> curves) {
    Table table{"thresholds",
                "The counts at each score of an HSP",
                {"scheme", "threshold", "right", "wrong", "corner"}};
    for (const auto& [name, scheme, curve, levels] : curves) {
        for (std::size_t i = 0; i < curve.size(); ++i) {
            const std::optional<Score> corner = corner_under(curve, i);
            table.rows.push_back(
                {name, curve[i].threshold, curve[i].right, curve[i].wrong, corner ? Cell(*corner) : Cell()});
        }
    }
    return table;
}

void draw_curves(std::span<const NamedCurve> curves, OutputFile& file) {
    LineChart chart{"Right against wrong pairs, as the threshold falls",
                    "Wrong pairs: off the maximal chain",
                    "Right pairs: on it",
                    {{}}};
    const auto place = [](const CurvePoint& point) {
        return ChartPoint{static_cast<double>(point.wrong), static_cast<double>(point.right)};
    };
    for (const auto& [name, scheme, curve, levels] : curves) {
        ChartSeries& series = chart.panels[0].series.emplace_back();
        series.label = fmt::format("{}, K {} to {}", name, levels.back(), levels.front());
        series.line.push_back(place(counts_at(curve, levels.back())));
        for (const CurvePoint& point : curve) {
            if (point.threshold < levels.back()) series.line.push_back(place(point));
        }
        for (const Score level : levels) series.dots.push_back(place(counts_at(curve, level)));
    }
    Svg svg(file);
    draw_chart(chart, svg);
}

}  // namespace orthoweave
