#pragma once

#include <span>

#include "lib/core/multiple.hpp"

// Parts of a multiple alignment. The reference is the first row of each block.

namespace orthoweave {

/// The same block with its reference on the plus strand.
MultipleBlock with_forward_reference(MultipleBlock block);

/// The columns from the first to the last base that the reference, which is on the plus strand, has in the
/// span. Rows that are left with no base go, and so may all.
MultipleBlock clipped_block(MultipleBlock block, Interval span);

/// Only the rows of these species, without the columns that are then all gaps.
MultipleBlock with_species(MultipleBlock block, std::span<const std::string> species);

/// One row for each of the species over the spans of the reference, one after the other. The blocks are in
/// the order of the reference. Where none has the reference's bases they are N, and a species that is absent
/// has dashes. A species with several rows in a block gives its first.
std::vector<std::string> stitched_rows(std::span<const MultipleBlock* const> blocks,
                                       std::span<const Interval> spans, Strand strand,
                                       std::span<const std::string> species, std::string_view reference);

}  // namespace orthoweave
