#pragma once

#include "lib/gapped/gapalign.hpp"
#include "lib/seed/seed.hpp"
#include "tools/common/runner.hpp"

// What the stages tell the user about work that they left out, whichever tool runs them.

namespace orthoweave {

/// `unmask_flag` is empty if the genomes have been unmasked already.
void warn_if_nothing_to_seed(Runner& runner, const GenomePair& genomes, const SeedPattern& pattern,
                             std::string_view unmask_flag);
void note_thinning(Runner& runner, const Thinned& thinned, std::string_view more_advice);
void note_depth(Runner& runner, const DepthReport& report, const GappedOptions& options,
                std::string_view advice);

}  // namespace orthoweave
