#pragma once

#include "lib/rectangle/scheme.hpp"

#include <string>
#include <vector>

// Formulas in muparser's language. A mistake in one is a `UsageError` that shows its place.

namespace orthoweave {

RectangleScheme expression_scheme(const std::string& formula, int flags);

/// By a formula in `k`, for each length from 0, which costs nothing, to `longest`.
std::vector<double> gap_costs_by(const std::string& formula, Position longest);

}  // namespace orthoweave
