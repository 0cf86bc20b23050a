#pragma once

#include "formats/plot/canvas.hpp"
#include "lib/core/coordinates.hpp"

#include <string>
#include <vector>

namespace orthoweave {

struct ChartPoint {
    double x = 0;
    double y = 0;
    double error = 0;  // of y
};

struct ChartSeries {
    std::string label;
    std::vector<ChartPoint> line;
    std::vector<ChartPoint> dots;
};

struct ChartPanel {
    std::string title;
    std::vector<ChartSeries> series;
};

struct LineChart {
    std::string title;
    std::string x_label;
    std::string y_label;
    std::vector<ChartPanel> panels;
    bool logarithmic = false;  // both axes, and then every value is above 0
};

/// Two panels to a row, with one legend. A panel's axes span its lines.
void draw_chart(const LineChart& chart, Canvas& canvas);

/// The least of 1, 2, 5, 10, 20 and so on that is at least `least`.
Position round_step(double least);

}  // namespace orthoweave
