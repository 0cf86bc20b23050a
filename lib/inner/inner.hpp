#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"
#include "lib/method/inner_options.hpp"

namespace orthoweave {

/// Adds the weaker alignments that lie between adjacent ones. They share no pair of bases with any other.
/// Input and output are in `target_order`.
/// Gives the number of target bases that were too repetitive to seed, and adds to `skipped_gaps` the gaps
/// that the limit on depth left out.
Position fill_gaps(const GenomePair& genomes, const OuterSearch& outer, const InnerOptions& options,
                   const Context& context, const Source<Alignment>& alignments, const Sink<Alignment>& sink,
                   std::uint64_t* skipped_gaps = nullptr);

}  // namespace orthoweave
