#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/coordinates.hpp"

// The positions of annotated features, apart from the text that a file keeps with them.

namespace orthoweave {

/// What a row of BED says about positions. All count from the start of the sequence.
struct Feature {
    std::vector<Interval> blocks;  // at least one, in order; a block may be empty
    bool has_blocks = false;       // false if the only block is just the row's start and end
    std::optional<Interval> thick;
    std::optional<Position> summit;

    Interval span() const { return {blocks.front().begin, blocks.back().end}; }
};

/// A feature in its place on another genome.
struct PlacedFeature {
    RecordId record = 0;
    bool turned = false;  // it now lies on the other strand
    Feature feature;
};

/// A row of GFF3 or GTF, or a parent that rows name although it has no row of its own.
struct FeatureNode {
    enum class Role : std::uint8_t { other, exon, coding, circular_sequence, implied_parent };

    Role role = Role::other;
    Strand strand = Strand::forward;
    std::optional<std::uint8_t> phase;  // bases from the 5' end to the first whole codon
    std::uint32_t sequence = 0;         // among `FeatureTree::sequences`
    Interval span;                      // on a circular sequence it may go past the end
    std::size_t first_part = 0;         // the first node with the same ID, which is usually this one
    std::vector<std::size_t> parents;   // on the same sequence
};

/// Features with their parents, as in gene, transcript and exon. No feature is its own ancestor.
struct FeatureTree {
    std::vector<std::string> sequences;
    std::vector<FeatureNode> nodes;
    std::vector<std::size_t> children_first;  // all nodes, each before its parents
};

/// A node of a `FeatureTree` in its place on another genome.
struct PlacedNode {
    std::size_t node = 0;
    int copy = 0;     // above 0 for the further places of a family that has several
    int variant = 0;  // above 0 where a row must be repeated, since its parents need different phases
    RecordId record = 0;
    bool turned = false;
    Interval span;
    std::optional<std::uint8_t> phase;
    std::vector<std::size_t> lost_parents;  // which this row must no longer name
};

struct PlacedTree {
    std::vector<PlacedNode> placed;         // by node, then by copy
    std::vector<std::string_view> reasons;  // for each node, why it has no place; else empty
};

/// The phase of what follows a coding piece.
constexpr std::uint8_t phase_after(Position phase, Position length) {
    return static_cast<std::uint8_t>(((phase - length) % 3 + 3) % 3);
}

}  // namespace orthoweave
