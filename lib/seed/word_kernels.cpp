#include "lib/seed/word_kernels.hpp"

#include <algorithm>

#include "lib/core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/seed/word_kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orthoweave::HWY_NAMESPACE {
namespace {

constexpr std::size_t prefetch_distance = 32;

/// Packs the bits that a mask selects into the low end of a word.
class BitGather {
public:
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
    explicit BitGather(std::uint64_t mask) : mask_(mask) {}
    HWY_INLINE std::uint64_t operator()(std::uint64_t word) const { return _pext_u64(word, mask_); }

private:
    std::uint64_t mask_;
#else
    explicit BitGather(std::uint64_t mask) {
        for (int packed = 0; mask != 0; ++run_count_) {
            const int begin = std::countr_zero(mask);
            const int length = std::countr_one(mask >> begin);
            runs_[run_count_] = {low_bits(length) << begin, begin - packed};
            mask ^= runs_[run_count_].bits;
            packed += length;
        }
    }
    HWY_INLINE std::uint64_t operator()(std::uint64_t word) const {
        std::uint64_t packed = 0;
        for (int i = 0; i < run_count_; ++i) packed |= (word & runs_[i].bits) >> runs_[i].shift;
        return packed;
    }

private:
    struct Run {
        std::uint64_t bits;
        int shift;
    };
    std::array<Run, 32> runs_{};
    int run_count_ = 0;
#endif
};

}  // namespace

std::size_t list_words(const SequenceView& view, Position begin, std::span<const std::uint64_t> starts,
                       const WordLayout& layout, std::uint32_t* out) {
    const BitGather bucket_of(layout.bucket_columns >> layout.lead);
    std::size_t count = 0;
    for (std::size_t block = 0; block < starts.size(); ++block) {
        if (starts[block] == 0) continue;
        const auto offset = static_cast<std::uint32_t>(block * 64);
        const std::uint64_t low = view.window(begin + offset).pyrimidine;
        const std::uint64_t high = view.window(begin + offset + 64).pyrimidine;
        for (std::uint64_t left = starts[block]; left != 0; left &= left - 1) {
            const unsigned i = std::countr_zero(left);
            out[count++] = bucket_of(bits_from(low, high, i)) << listed_offset_bits | (offset + i);
        }
    }
    return count;
}

void read_words(const SequenceView& sequence, std::span<const Position> positions, const WordLayout& layout,
                std::uint16_t* keys, std::uint64_t* flanks) {
    const SequenceView view = sequence;  // a copy that the stores below cannot alias
    const BitGather key_keto(layout.key_keto_columns);
    const BitGather key_pyrimidine(layout.key_pyrimidine_columns);
    const BitGather flank(layout.flank);
    const int keto_bits = std::popcount(layout.key_keto_columns);
    const Position lead = layout.lead;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        view.prefetch_window(positions[std::min(i + prefetch_distance, positions.size() - 1)] - lead);
        const Planes window = view.window(positions[i] - lead);
        keys[i] = key_keto(window.keto) | key_pyrimidine(window.pyrimidine) << keto_bits;
        flanks[i] = flank(window.pyrimidine) | flank(window.keto) << WordLayout::flank_columns;
    }
}

}  // namespace orthoweave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthoweave {

std::size_t list_words(const SequenceView& view, Position begin, std::span<const std::uint64_t> starts,
                       const WordLayout& layout, std::uint32_t* out) {
    return ORTHOWEAVE_DISPATCH(list_words)(view, begin, starts, layout, out);
}

void read_words(const SequenceView& view, std::span<const Position> positions, const WordLayout& layout,
                std::uint16_t* keys, std::uint64_t* flanks) {
    ORTHOWEAVE_DISPATCH(read_words)(view, positions, layout, keys, flanks);
}

}  // namespace orthoweave
#endif
