#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/coordinates.hpp"

// An alignment of many genomes, in blocks as MAF has it.

namespace orthoweave {

/// A stretch of one sequence, counted along its strand.
struct SourceSpan {
    std::string name;  // species.record
    Interval span;
    Strand strand = Strand::forward;
    Position source_length = 0;

    std::string_view species() const { return std::string_view(name).substr(0, name.find('.')); }
    bool operator==(const SourceSpan&) const = default;
};

/// What lies between a row and the same species' row in the block before or after.
struct Adjacency {
    char status =
        'N';  // C for nothing, I for unaligned bases, N for a jump to another place; MAF has a few more
    Position bases = 0;

    bool operator==(const Adjacency&) const = default;
};

struct MultipleRow {
    SourceSpan source;
    std::string text;  // with a dash for each gap
    std::optional<Adjacency> before{};
    std::optional<Adjacency> after{};

    bool operator==(const MultipleRow&) const = default;
};

/// A species that has no row in a block, but rows on both sides that continue each other.
struct AbsentRow {
    SourceSpan source;  // its bases between those rows
    char status = 'I';  // C if there are none

    bool operator==(const AbsentRow&) const = default;
};

struct MultipleBlock {
    std::optional<Score> score{};
    std::vector<MultipleRow> rows{};  // the reference is the first
    std::vector<AbsentRow> absent{};

    bool operator==(const MultipleBlock&) const = default;
};

}  // namespace orthoweave
