#pragma once

#include "lib/evolve/indel_lengths.hpp"

#include <string>

namespace orthoweave {

/// Rows of a length and its count or share.
IndelLengths read_indel_spectrum(const std::string& path);

}  // namespace orthoweave
