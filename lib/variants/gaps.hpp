#pragma once

#include "lib/core/alignment.hpp"

// The gaps between the blocks of an alignment.

namespace orthoweave::variants {

/// How many bases of each genome a gap leaves out.
struct GapSize {
    Position target = 0;
    Position query = 0;

    Position shorter() const { return std::min(target, query); }
    Position longer() const { return std::max(target, query); }
};

inline GapSize gap_size(const Block& before, const Block& after) {
    return {after.target - before.end().target, after.query - before.end().query};
}

/// The blocks in groups, with a new group after each gap for which `is_break` holds.
template <class Predicate>
std::vector<std::span<const Block>> split_blocks(std::span<const Block> blocks, Predicate is_break) {
    std::vector<std::span<const Block>> groups;
    for (std::size_t begin = 0, end = 1; end <= blocks.size(); ++end) {
        if (end < blocks.size() && !is_break(gap_size(blocks[end - 1], blocks[end]))) continue;
        groups.push_back(blocks.subspan(begin, end - begin));
        begin = end;
    }
    return groups;
}

/// Moves each indel as far left as it can go, which is where `bcftools norm` wants it. The result still
/// spells the query: a substitution that an indel passes moves to its other side, and indels that meet become
/// one. An indel that slides out of the first block is dropped together with that block.
///
/// A gap in both genomes loses the bases that match at its ends. If its two sides are equally long, and
/// shorter than `min_large`, it becomes substitutions.
std::vector<Block> left_aligned(std::span<const Block> blocks, const SpanLetters& letters,
                                Position min_large);

}  // namespace orthoweave::variants
