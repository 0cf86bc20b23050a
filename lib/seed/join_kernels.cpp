#include "lib/seed/join_kernels.hpp"

#include "lib/core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/seed/join_kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orthoweave::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t prefetch_distance = 16;
constexpr std::size_t candidates_per_batch = 8192;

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

using FlankTag = hn::CappedTag<std::uint64_t, Bucket::slack>;
using Flanks = hn::Vec<FlankTag>;

HWY_INLINE Flanks flank_penalties(Flanks a, Flanks b) {
    // Transversions in the low half, and all mismatches in the high half.
    const Flanks differences = hn::Xor(a, b);
    const Flanks counted = hn::Or(differences, hn::ShiftLeft<WordLayout::flank_columns>(differences));
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(FlankTag(), popcount_by_byte(hn::GetLane(counted)) * 0x0101010101010101 >> 56);
#elif HWY_TARGET == HWY_AVX3_DL
    return hn::PopulationCount(counted);
#else
    return hn::SumsOf8(hn::PopulationCount(hn::BitCast(hn::Repartition<std::uint8_t, FlankTag>(), counted)));
#endif
}

/// A bit for each of the next `Bucket::slack` flanks whose penalty against `flank` is below the bound.
HWY_INLINE unsigned good_flanks(const std::uint64_t* partners, Flanks flank,
                                hn::Vec<hn::RebindToSigned<FlankTag>> bound) {
    const FlankTag tag;
    const hn::RebindToSigned<FlankTag> signed_tag;
    unsigned good = 0;
    for (std::size_t i = 0; i < Bucket::slack; i += hn::Lanes(tag)) {
        const auto penalties = hn::BitCast(signed_tag, flank_penalties(hn::LoadU(tag, partners + i), flank));
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(signed_tag, hn::Lt(penalties, bound), bits.data());
        good |= unsigned{bits[0]} << i;
    }
    return good;
}

/// Lays the flanks of all variants of a key side by side, so that sparse groups still fill whole vectors.
HWY_INLINE std::size_t gather_partners(const Bucket& target, std::uint16_t key,
                                       std::span<const std::uint16_t> variants, std::uint64_t* out) {
    const FlankTag tag;
    const Bucket::Group* groups = target.groups();
    const std::uint64_t* flanks = target.flanks();
    std::size_t count = 0;
    for (const std::uint16_t variant : variants) {
        const Bucket::Group group = groups[key ^ variant];
        std::size_t copied = 0;
        do {
            for (std::size_t i = 0; i < Bucket::slack; i += hn::Lanes(tag)) {
                hn::StoreU(hn::LoadU(tag, flanks + group.begin + copied + i), tag, out + count + copied + i);
            }
            copied += Bucket::slack;
        } while (HWY_UNLIKELY(copied < group.count));
        count += group.count;
    }
    return count;
}

/// The target word behind a gathered flank.
HWY_INLINE std::size_t partner_word(const Bucket& target, std::uint16_t key,
                                    std::span<const std::uint16_t> variants, std::size_t partner) {
    std::size_t word = 0;
    for (const std::uint16_t variant : variants) {
        const Bucket::Group group = target.groups()[key ^ variant];
        word = partner < group.count ? group.begin + partner : word;
        partner -= group.count;  // wraps round past the right group, and then matches no other
    }
    return word;
}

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
        view.prefetch_window(positions[std::min(i + 2 * prefetch_distance, positions.size() - 1)] - lead);
        const Planes window = view.window(positions[i] - lead);
        keys[i] = key_keto(window.keto) | key_pyrimidine(window.pyrimidine) << keto_bits;
        flanks[i] = flank(window.pyrimidine) | flank(window.keto) << WordLayout::flank_columns;
    }
}

void join_buckets(const Bucket& target, const Bucket& query, const WordLayout& layout, int max_flank_penalty,
                  JoinBuffers& buffers, const std::function<void(std::span<Candidate>)>& pass_on) {
    const std::span<const std::uint16_t> variants = layout.variants;
    const auto bound = hn::Set(hn::RebindToSigned<FlankTag>(), max_flank_penalty + 1);
    if (buffers.partner_flanks.size() < target.size() + Bucket::slack) {
        buffers.partner_flanks.resize(target.size() + Bucket::slack);
    }
    std::uint64_t* partners = buffers.partner_flanks.data();
    std::vector<Candidate>& candidates = buffers.candidates;
    candidates.clear();

    for (const std::uint16_t key : query.keys()) {
        const std::size_t partner_count = gather_partners(target, key, variants, partners);
        const Bucket::Group group = query.groups()[key];
        for (std::size_t word = group.begin; word < group.begin + group.count; ++word) {
            const Flanks flank = hn::Set(FlankTag(), query.flanks()[word]);
            for (std::size_t first = 0; first < partner_count; first += Bucket::slack) {
                unsigned good = good_flanks(partners + first, flank, bound);
                if (HWY_LIKELY(good == 0)) continue;
                const Bucket::Place place = query.place(word);
                for (; good != 0 && first + std::countr_zero(good) < partner_count; good &= good - 1) {
                    const std::size_t partner =
                        partner_word(target, key, variants, first + std::countr_zero(good));
                    candidates.push_back({{target.place(partner).position, place.position}, place.strand});
                }
                if (candidates.size() >= candidates_per_batch) {
                    pass_on(candidates);
                    candidates.clear();
                }
            }
        }
    }
    pass_on(candidates);
}

std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter) {
    const SequenceView target = genomes.target->joined(Strand::forward);
    const std::array<SequencePair, 2> pairs{
        {{target, genomes.query->joined(Strand::forward)}, {target, genomes.query->joined(Strand::reverse)}}};
    const auto pair_of = [&](const Candidate& candidate) {
        return &pairs[static_cast<int>(candidate.strand)];
    };
    std::size_t kept = 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const Candidate& ahead = candidates[std::min(i + prefetch_distance, candidates.size() - 1)];
        target.prefetch_window(ahead.start.target - 48);
        target.prefetch_window(ahead.start.target + 16);
        pair_of(ahead)->query.prefetch_window(ahead.start.query - 48);
        pair_of(ahead)->query.prefetch_window(ahead.start.query + 16);
        if (filter.keeps(*pair_of(candidates[i]), candidates[i].start)) candidates[kept++] = candidates[i];
    }
    return candidates.first(kept);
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

void join_buckets(const Bucket& target, const Bucket& query, const WordLayout& layout, int max_flank_penalty,
                  JoinBuffers& buffers, const std::function<void(std::span<Candidate>)>& pass_on) {
    ORTHOWEAVE_DISPATCH(join_buckets)(target, query, layout, max_flank_penalty, buffers, pass_on);
}

std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter) {
    return ORTHOWEAVE_DISPATCH(screen_candidates)(candidates, genomes, filter);
}

}  // namespace orthoweave
#endif
