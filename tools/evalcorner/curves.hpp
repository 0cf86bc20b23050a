#pragma once

#include "formats/report.hpp"
#include "lib/train/corners.hpp"
#include "lib/train/scheme.hpp"

#include <span>
#include <string>
#include <vector>

namespace orthoweave {

struct NamedCurve {
    std::string name;
    Scheme scheme;
    Curve curve;
    std::vector<Score> levels;  // thresholds that are comparable between schemes, rising
};

/// The first scheme against each other one, and the counts at the levels.
std::vector<Table> comparison_tables(std::span<const NamedCurve> curves);
Table threshold_table(std::span<const NamedCurve> curves);

/// Figure 3 of the paper: right pairs against wrong ones, between the levels.
void draw_curves(std::span<const NamedCurve> curves, OutputFile& file);

}  // namespace orthoweave
