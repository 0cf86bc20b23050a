#pragma once

#include "tools/common/tool.hpp"

namespace orthoweave {

/// Does what `--adjust` asks, and says so. It changes nothing that the user has set by a flag of its own.
void adjust_parameters(Tool& tool, const GenomePair& genomes);

}  // namespace orthoweave
