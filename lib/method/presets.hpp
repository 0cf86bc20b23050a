#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "lib/core/settings.hpp"

namespace orthoweave {

/// Throws a `UsageError` that lists the names.
Settings preset_settings(std::string_view name);

std::span<const std::string_view> built_in_matrix_names();
/// By its name in any case. A matrix on a scale of its own brings gap costs and thresholds to match.
std::optional<Settings> built_in_matrix_settings(std::string_view name);

}  // namespace orthoweave
