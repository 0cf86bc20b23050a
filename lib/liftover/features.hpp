#pragma once

#include "lib/core/feature.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

/// When a feature of several blocks, or a transcript of several rows, keeps its place.
struct BlockRule {
    /// The share of them that must map. Unless it is set, that is all blocks of a feature, or any row.
    std::optional<double> min_blocks;
    bool whole_blocks = false;  // a block maps only if its first and its last base do
};

/// What happened to the features, so that a user can be told of whatever did not come across whole.
struct LiftCounts {
    std::uint64_t features = 0;
    std::uint64_t unmapped = 0;
    std::uint64_t on_unknown_sequences = 0;
    std::uint64_t past_the_end = 0;  // of a sequence that is not circular
    std::uint64_t trimmed = 0;       // features in which a block lost an end, or such exons and CDS rows
    std::uint64_t lost_summits = 0;
    std::uint64_t lost_children = 0;   // parents that mapped without some of their rows
    std::uint64_t shifted_frames = 0;  // coding sequences whose length changed by other than whole codons
};

struct LiftedFeature {
    std::vector<PlacedFeature> places;
    std::string reason;  // if there is none
};

/// Lifts a feature with its blocks, thick part and summit. One with blocks goes to the best of the chains
/// that take it.
LiftedFeature lift_feature(const Liftover& liftover, std::string_view sequence, const Feature& feature,
                           const BlockRule& rule, LiftCounts& counts);

/// Lifts each family of features, such as a gene with its transcripts and exons, to one place. The rows
/// without children are lifted, their parents are rebuilt round them, and phases follow the new lengths.
PlacedTree lift_tree(const Liftover& liftover, const FeatureTree& tree, const BlockRule& rule,
                     LiftCounts& counts);

/// Whether the chain aligns both the first and the last base of the span.
bool keeps_ends(const Alignment& chain, Interval span);

}  // namespace orthoweave
