#pragma once

#include <map>
#include <string>

#include "lib/core/scoring.hpp"

namespace orthoweave {

/// Parameters as text, by the long name of their flag.
using Settings = std::map<std::string, std::string, std::less<>>;

/// Each of the stronger settings replaces or joins the others. An empty value stands for the default.
void overlay(Settings& settings, const Settings& stronger);

/// The value of the `matrix` setting: sixteen numbers, row by row.
std::string matrix_text(const Matrix& matrix);

/// The matrix, in place of any other and its refinements.
Settings matrix_settings(const Matrix& matrix);

}  // namespace orthoweave
