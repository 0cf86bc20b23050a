#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace orthoweave {

/// The builds of a kernel, in the order of `ORTHOWEAVE_DISPATCH`.
enum class SimdTarget { scalar, neon, sse4, avx2, avx512, avx512_popcount };

SimdTarget simd_target();

/// Keeps the vector kernels to `scalar`, `sse4`, `avx2` or `avx512`, or below. Call it while no kernel runs.
void cap_simd_level(std::string_view level);

/// The instruction set that the kernels use.
std::string_view simd_level();

/// The caps that give different instruction sets on this machine, lowest first.
std::vector<std::string_view> available_simd_caps();

}  // namespace orthoweave

/// The build of a Highway kernel that is in use. Highway's own dispatch needs its shared library, which
/// spends 5 ms on a timer as it loads: more than a small job takes.
#define ORTHOWEAVE_DISPATCH(kernel)                                                       \
    std::array<decltype(HWY_CHOOSE_FALLBACK(kernel)), 6>{                                 \
        HWY_CHOOSE_FALLBACK(kernel), HWY_CHOOSE_NEON(kernel), HWY_CHOOSE_SSE4(kernel),    \
        HWY_CHOOSE_AVX2(kernel),     HWY_CHOOSE_AVX3(kernel), HWY_CHOOSE_AVX3_DL(kernel)} \
        [static_cast<std::size_t>(simd_target())]
