#include "lib/core/settings.hpp"

#include <fmt/format.h>

namespace orthoweave {

void overlay(Settings& settings, const Settings& stronger) {
    for (const auto& [name, value] : stronger) settings[name] = value;
}

std::string matrix_text(const Matrix& matrix) {
    return fmt::format("{} {} {} {}", fmt::join(matrix[0], " "), fmt::join(matrix[1], " "),
                       fmt::join(matrix[2], " "), fmt::join(matrix[3], " "));
}

Settings matrix_settings(const Matrix& matrix) {
    return {{"matrix", matrix_text(matrix)}, {"gc-matrices", ""}, {"context-matrix", ""}};
}

}  // namespace orthoweave
