#pragma once

#include <string>

#include "lib/mask/mask.hpp"
#include "tools/common/runner.hpp"

namespace orthoweave {

/// What masking did to a genome, to follow its role in a note: "keeps its own mask (49.2%)".
std::string describe_mask(const MaskReport& report);

/// One line, unless neither genome has a mask or needs one.
void note_masks(Runner& runner, const MaskedPair& pair);

}  // namespace orthoweave
