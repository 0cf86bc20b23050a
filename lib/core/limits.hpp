#pragma once

#include <cstddef>

// Far above real use, so that bad input is refused before it fills the memory. orthoweave(7) states them.

namespace orthoweave {

inline constexpr std::size_t max_name_bytes = 1 << 16;
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 30;  // but for a line of FASTA or FASTQ
inline constexpr std::size_t max_frame_bytes = std::size_t{1} << 31;
inline constexpr std::size_t max_net_levels = 10'000;

}  // namespace orthoweave
