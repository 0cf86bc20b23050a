#pragma once

#include "lib/stack/progressive.hpp"

namespace orthoweave {

/// Joins pairwise alignments on one reference, in `target_order`, into a multiple alignment. It works through
/// the reference in windows, so memory follows the number of genomes and not their length. The tree is one of
/// guide_tree.hpp. Gives the number of pairs that were left out because a species covered a reference base
/// twice.
Position stack_alignments(const GenomeSet& genomes, const Tree& tree, const StackOptions& options,
                          const Context& context, Source<Alignment> alignments,
                          const Sink<MultipleBlock>& sink);

}  // namespace orthoweave
