#pragma once

#include <string_view>
#include <vector>

namespace orthoweave {

/// Keeps the vector kernels to `scalar`, `sse4`, `avx2` or `avx512`, or below. Call it while no kernel runs.
void cap_simd_level(std::string_view level);

/// The instruction set that the kernels use.
std::string_view simd_level();

/// The caps that give different instruction sets on this machine, lowest first.
std::vector<std::string_view> available_simd_caps();

}  // namespace orthoweave
