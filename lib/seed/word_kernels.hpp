#pragma once

#include <span>

#include "lib/seed/pattern.hpp"

// The loops that read seed words, compiled for each instruction set and chosen at run time.
namespace orthoweave {

inline constexpr unsigned listed_offset_bits = 20;

/// Writes `bucket << listed_offset_bits | offset` for each word whose offset from `begin` is set in
/// `starts`, and returns their number.
std::size_t list_words(const SequenceView& view, Position begin, std::span<const std::uint64_t> starts,
                       const WordLayout& layout, std::uint32_t* out);

void read_words(const SequenceView& view, std::span<const Position> positions, const WordLayout& layout,
                std::uint16_t* keys, std::uint64_t* flanks);

}  // namespace orthoweave
