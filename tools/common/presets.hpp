#pragma once

#include <string>
#include <string_view>

#include "formats/header.hpp"
#include "formats/io/input_file.hpp"

namespace orthoweave {

/// Throws a `UsageError` that lists the names.
Settings preset_settings(std::string_view name);

/// A built-in matrix by its name, in any case; otherwise a score file.
Settings score_settings(const std::string& name_or_path, const Warn& warn);

}  // namespace orthoweave
