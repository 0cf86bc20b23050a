#include "lib/core/simd.hpp"

#include <fmt/core.h>
#include <hwy/detect_targets.h>

#include <algorithm>
#include <array>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

struct Level {
    std::string_view name;
    SimdTarget highest;
};

constexpr std::array<Level, 4> levels{{{"scalar", SimdTarget::scalar},
                                       {"sse4", SimdTarget::sse4},
                                       {"avx2", SimdTarget::avx2},
                                       {"avx512", SimdTarget::avx512_popcount}}};

/// The best that the processor has and that was built, up to a cap.
SimdTarget best_target(SimdTarget cap) {
    SimdTarget best = SimdTarget::scalar;
    const auto offer = [&](SimdTarget target, std::int64_t highway_bit, bool runs) {
        if (runs && (HWY_TARGETS & highway_bit) != 0 && target <= cap) best = target;
    };
    offer(SimdTarget::neon, HWY_NEON, true);
#if HWY_ARCH_X86
#define HAS(feature) (__builtin_cpu_supports(feature) != 0)
    __builtin_cpu_init();
    const bool sse4 = HAS("sse4.2") && HAS("pclmul") && HAS("aes");
    const bool avx2 = sse4 && HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma");
    const bool avx512 = avx2 && HAS("avx512f") && HAS("avx512vl") && HAS("avx512dq") && HAS("avx512bw");
    offer(SimdTarget::sse4, HWY_SSE4, sse4);
    offer(SimdTarget::avx2, HWY_AVX2, avx2);
    offer(SimdTarget::avx512, HWY_AVX3, avx512);
    offer(SimdTarget::avx512_popcount, HWY_AVX3_DL,
          avx512 && HAS("avx512vpopcntdq") && HAS("avx512bitalg") && HAS("avx512vbmi") &&
              HAS("avx512vbmi2") && HAS("avx512vnni") && HAS("vpclmulqdq") && HAS("gfni"));
#undef HAS
#endif
    return best;
}

SimdTarget& chosen_target() {
    static SimdTarget target = best_target(levels.back().highest);
    return target;
}

const Level& level_of(SimdTarget target) {
    return *std::ranges::lower_bound(levels, target, {}, &Level::highest);
}

}  // namespace

SimdTarget simd_target() { return chosen_target(); }

void cap_simd_level(std::string_view level) {
    const auto* cap = std::ranges::find(levels, level, &Level::name);
    if (cap == levels.end()) throw UsageError(fmt::format("'{}' is not scalar, sse4, avx2 or avx512", level));
    chosen_target() = best_target(cap->highest);
}

std::string_view simd_level() {
    return simd_target() == SimdTarget::neon ? "neon" : level_of(simd_target()).name;
}

std::vector<std::string_view> available_simd_caps() {
    std::vector<std::string_view> names;
    for (const Level& level : levels) {
        if (level_of(best_target(level.highest)).name == level.name) names.push_back(level.name);
    }
    return names;
}

}  // namespace orthoweave
