#pragma once

#include <functional>
#include <string>

#include "formats/header.hpp"
#include "formats/io/input_file.hpp"
#include "lib/core/scoring.hpp"

namespace orthoweave {

/// The value of the `matrix` setting: sixteen numbers, row by row.
std::string matrix_text(const Matrix& matrix);

/// Throws an `Error` if a value does not suit its setting.
using SettingCheck = std::function<void(const std::string& name, const std::string& value)>;

/// Reads a score file of lastz, BLASTZ or UCSC: the matrix, and the other parameters that it sets.
Settings read_score_file(const std::string& path, const SettingCheck& check, const Warn& warn);

}  // namespace orthoweave
