#pragma once

#include "lib/core/coordinates.hpp"

#include <string>

namespace orthoweave {

/// Rows of a length and its count or share. Some weight is above 0.
std::vector<std::pair<Position, double>> read_indel_spectrum(const std::string& path);

}  // namespace orthoweave
