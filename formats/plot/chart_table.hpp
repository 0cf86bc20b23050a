#pragma once

#include "formats/plot/chart.hpp"

#include <string>

namespace orthoweave {

/// Rows of a panel, a series, x, y and perhaps the error of y, separated by tabs. The titles of the third and
/// fourth columns label the axes.
LineChart read_chart_table(const std::string& path, bool logarithmic);

}  // namespace orthoweave
