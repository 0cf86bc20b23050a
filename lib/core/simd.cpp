#include "lib/core/simd.hpp"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <array>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

struct Level {
    std::string_view name;
    std::int64_t targets;
};

constexpr std::int64_t scalar_targets = HWY_SCALAR | HWY_EMU128;
constexpr std::array<Level, 4> levels{{{"scalar", scalar_targets},
                                       {"sse4", HWY_SSE4 | HWY_NEON},
                                       {"avx2", HWY_AVX2},
                                       {"avx512", HWY_AVX3 | HWY_AVX3_DL}}};

std::int64_t uncapped_targets() {
    static const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
    return targets;
}

}  // namespace

void cap_simd_level(std::string_view level) {
    std::int64_t allowed = 0;
    for (const Level& candidate : levels) {
        allowed |= candidate.targets & uncapped_targets();
        if (candidate.name != level) continue;
        hwy::DisableTargets(~allowed);
        hwy::GetChosenTarget().Update(allowed);
        return;
    }
    throw UsageError(fmt::format("'{}' is not scalar, sse4, avx2 or avx512", level));
}

std::string_view simd_level() {
    const std::int64_t usable = uncapped_targets() & hwy::SupportedTargets();
    if ((usable & HWY_NEON) != 0) return "neon";
    std::string_view best = levels.front().name;
    for (const Level& level : levels) {
        if ((level.targets & usable) != 0) best = level.name;
    }
    return best;
}

std::vector<std::string_view> available_simd_caps() {
    std::vector<std::string_view> names;
    for (const Level& level : levels) {
        if ((level.targets & uncapped_targets()) != 0) names.push_back(level.name);
    }
    return names;
}

}  // namespace orthoweave
