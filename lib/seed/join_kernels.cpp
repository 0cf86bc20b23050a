#include "lib/seed/join_kernels.hpp"

#include <utility>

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
constexpr std::size_t candidates_per_batch = 2048;
constexpr std::size_t flanks_per_round = 16;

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

/// A bit for each of the next `flanks_per_round` flanks whose penalty against `flank` is below the bound.
HWY_INLINE std::uint64_t good_flanks(const std::uint64_t* partners, Flanks flank,
                                     hn::Vec<hn::RebindToSigned<FlankTag>> bound) {
    const FlankTag tag;
    const hn::RebindToSigned<FlankTag> signed_tag;
    std::uint64_t good = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < flanks_per_round; i += hn::Lanes(tag)) {
        const auto penalties = hn::BitCast(signed_tag, flank_penalties(hn::LoadU(tag, partners + i), flank));
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(signed_tag, hn::Lt(penalties, bound), bits.data());
        good |= std::uint64_t{bits[0]} << i;
    }
    return good;
}

/// Calls `found(first, good)` with the bits of the partners from `first` on that pass. Bits past the last may
/// be set.
template <class Found>
HWY_INLINE void test_one_by_one(std::span<const std::uint64_t> partners, std::uint64_t flank, int limit,
                                const Found& found) {
    const auto bound = hn::Set(hn::RebindToSigned<FlankTag>(), limit + 1);
    for (std::size_t first = 0; first < partners.size(); first += flanks_per_round) {
        const std::uint64_t good = good_flanks(partners.data() + first, hn::Set(FlankTag(), flank), bound);
        if (HWY_UNLIKELY(good != 0)) found(first, good);
    }
}

#if HWY_TARGET != HWY_SCALAR
// Where many words share their partners, it pays to cut those into slices of two columns, with a byte for
// each partner. One shuffle then gives the penalties of a slice for a whole vector of them.
constexpr std::size_t min_words_to_slice = 5;
constexpr std::size_t min_partners_to_slice = 48;
constexpr int slices = WordLayout::flank_columns / 2;
constexpr hn::CappedTag<std::uint8_t, JoinBuffers::padding> byte_tag;
constexpr std::size_t byte_lanes = hn::MaxLanes(byte_tag);
using Bytes = hn::Vec<decltype(byte_tag)>;

/// By two slices, each with its pyrimidine bits below its keto bits.
alignas(16) constexpr auto slice_penalties = [] {
    std::array<std::array<std::uint8_t, 16>, 16> penalties{};
    for (unsigned a = 0; a < 16; ++a) {
        for (unsigned b = 0; b < 16; ++b) penalties[a][b] = std::popcount((a ^ b) | ((a ^ b) & 3) << 2);
    }
    return penalties;
}();

HWY_INLINE void slice_flanks(std::span<const std::uint64_t> partners, std::uint8_t* out) {
    for (std::size_t first = 0; first < partners.size(); first += byte_lanes) {
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(partners.data() + first);
        std::array<Bytes, 4> early;
        std::array<Bytes, 4> late;
        hn::LoadInterleaved4(byte_tag, bytes, early[0], early[1], early[2], early[3]);
        hn::LoadInterleaved4(byte_tag, bytes + 4 * byte_lanes, late[0], late[1], late[2], late[3]);
        for (int byte = 0; byte < 4; ++byte) {
            Bytes pyrimidine = hn::ConcatEven(byte_tag, late[byte], early[byte]);
            Bytes keto = hn::ConcatOdd(byte_tag, late[byte], early[byte]);
            for (int pair = 0; pair < 4; ++pair, out += byte_lanes) {
                const Bytes two_bits = hn::Set(byte_tag, 3);
                hn::StoreU(hn::Or(hn::And(pyrimidine, two_bits), hn::ShiftLeft<2>(hn::And(keto, two_bits))),
                           byte_tag, out);
                pyrimidine = hn::ShiftRight<2>(pyrimidine);
                keto = hn::ShiftRight<2>(keto);
            }
        }
    }
}

template <class Found>
HWY_INLINE void test_by_slices(const std::uint8_t* sliced, std::size_t count, std::uint64_t flank, int limit,
                               const Found& found) {
    const hn::RebindToSigned<decltype(byte_tag)> signed_tag;
    const auto bound = hn::Set(signed_tag, static_cast<std::int8_t>(limit + 1));
    std::array<Bytes, slices> tables;
#pragma GCC unroll 16
    for (int slice = 0; slice < slices; ++slice) {
        const std::uint64_t own =
            (flank >> 2 * slice & 3) | (flank >> (2 * slice + WordLayout::flank_columns) & 3) << 2;
        tables[slice] = hn::LoadDup128(byte_tag, slice_penalties[own].data());
    }
    for (std::size_t first = 0; first < count; first += byte_lanes, sliced += slices * byte_lanes) {
        std::array<Bytes, 2> sums{hn::Zero(byte_tag), hn::Zero(byte_tag)};
#pragma GCC unroll 16
        for (int slice = 0; slice < slices; ++slice)
            sums[slice % 2] = hn::Add(
                sums[slice % 2],
                hn::TableLookupBytes(tables[slice], hn::LoadU(byte_tag, sliced + slice * byte_lanes)));
        std::uint64_t good = 0;
        hn::StoreMaskBits(signed_tag, hn::Lt(hn::BitCast(signed_tag, hn::Add(sums[0], sums[1])), bound),
                          reinterpret_cast<std::uint8_t*>(&good));
        if (HWY_UNLIKELY(good != 0)) found(first, good);
    }
}
#endif

/// Lays the flanks of all variants of a key side by side, so that sparse groups still fill whole vectors.
HWY_INLINE std::size_t gather_partners(const Bucket& bucket, std::uint16_t key,
                                       std::span<const std::uint16_t> variants, std::uint64_t* out) {
    const FlankTag tag;
    const Bucket::Group* groups = bucket.groups();
    const std::uint64_t* flanks = bucket.flanks();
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

/// The word behind a gathered flank.
HWY_INLINE std::size_t partner_word(const Bucket& bucket, std::uint16_t key,
                                    std::span<const std::uint16_t> variants, std::size_t partner) {
    std::size_t word = 0;
    for (const std::uint16_t variant : variants) {
        const Bucket::Group group = bucket.groups()[key ^ variant];
        word = partner < group.count ? group.begin + partner : word;
        partner -= group.count;  // wraps round past the right group, and then matches no other
    }
    return word;
}

/// Collects pairs of words by their numbers, and passes them on as places.
class CandidateBatch {
public:
    CandidateBatch(const Bucket& target, const Bucket& query, std::vector<Candidate>& room,
                   const PassOn& pass_on)
        : target_(target), query_(query), pass_on_(pass_on) {
        room.resize(candidates_per_batch);
        room_ = room;
    }

    HWY_INLINE void add_if(bool passes, std::size_t target_word, std::size_t query_word) {
        room_[count_].start = {static_cast<Position>(target_word), static_cast<Position>(query_word)};
        if ((count_ += passes ? 1 : 0) == candidates_per_batch) flush();
    }

    void flush() {
        const std::span<Candidate> candidates = room_.first(std::exchange(count_, 0));
        for (Candidate& candidate : candidates)
            candidate.start = {target_.listed_as(candidate.start.target),
                               query_.listed_as(candidate.start.query)};
        for (Candidate& candidate : candidates) {
            const Point listed = candidate.start;
            candidate = {{target_.position(listed.target), query_.position(listed.query)},
                         query_.strand(listed.query)};
        }
        pass_on_(candidates);
    }

private:
    const Bucket& target_;
    const Bucket& query_;
    const PassOn& pass_on_;
    std::span<Candidate> room_;
    std::size_t count_ = 0;
};

/// Bit i moves to bit `i ^ variant`, for a variant below 64.
HWY_INLINE std::uint64_t with_bits_exchanged(std::uint64_t word, unsigned variant) {
    constexpr std::array<std::uint64_t, 6> lower{0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
                                                 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff};
    for (; variant != 0; variant &= variant - 1) {
        const int level = std::countr_zero(variant);
        word = (word & lower[level]) << (1 << level) | (word >> (1 << level) & lower[level]);
    }
    return word;
}

/// Where most keys are absent, sets of bits show which are on both sides, 64 at a time.
void join_sparse(const Bucket& target, const Bucket& query, const WordLayout& layout, int limit,
                 JoinBuffers& buffers, CandidateBatch& batch) {
    const std::size_t words = layout.key_count() / 64;
    buffers.key_sets.assign(2 * words, 0);
    std::uint64_t* in_target = buffers.key_sets.data();
    std::uint64_t* in_query = in_target + words;
    for (const std::uint16_t key : target.keys()) in_target[key / 64] |= std::uint64_t{1} << key % 64;
    for (const std::uint16_t key : query.keys()) in_query[key / 64] |= std::uint64_t{1} << key % 64;
    buffers.shared_keys.resize(layout.key_count() + 2);
    std::uint16_t* shared = buffers.shared_keys.data();
    for (const std::uint16_t variant : layout.variants) {
        std::size_t count = 0;
        for (std::size_t word = 0; word < words; ++word) {
            std::uint64_t both =
                in_target[word] & with_bits_exchanged(in_query[word ^ variant / 64], variant % 64);
            std::uint16_t* out = shared + count;
            count += std::popcount(both);
            do {  // two at a time, needed or not, which spares the branch most of its misses
                for (int i = 0; i < 2; ++i, both &= both - 1) *out++ = 64 * word + std::countr_zero(both);
            } while (both != 0);
        }
        for (const std::uint16_t key : std::span(shared, count)) {
            const Bucket::Group ours = target.groups()[key];
            const Bucket::Group theirs = query.groups()[key ^ variant];
            for (std::size_t i = ours.begin; i < ours.begin + ours.count; ++i) {
                for (std::size_t j = theirs.begin; j < theirs.begin + theirs.count; ++j) {
                    const std::uint64_t differences = target.flanks()[i] ^ query.flanks()[j];
                    batch.add_if(
                        std::popcount(differences | differences << WordLayout::flank_columns) <= limit, i, j);
                }
            }
        }
    }
}

void join_dense(const Bucket& target, const Bucket& query, const WordLayout& layout, int limit,
                JoinBuffers& buffers, CandidateBatch& batch) {
    const std::span<const std::uint16_t> variants = layout.variants;
    // Gathering costs by the key, so the side with fewer words leads.
    const bool target_leads = target.size() < query.size();
    const Bucket& leaders = target_leads ? target : query;
    const Bucket& others = target_leads ? query : target;
    std::vector<std::uint64_t>& gathered = buffers.partner_flanks;
    gathered.resize(std::max(gathered.size(), others.size() + JoinBuffers::padding));
    for (const std::uint16_t key : leaders.keys()) {
        const std::span partners(gathered.data(), gather_partners(others, key, variants, gathered.data()));
        const Bucket::Group group = leaders.groups()[key];
        std::size_t word = group.begin;
        const auto found = [&](std::size_t first, std::uint64_t good) HWY_ATTR {
            for (; good != 0 && first + std::countr_zero(good) < partners.size(); good &= good - 1) {
                const std::size_t partner =
                    partner_word(others, key, variants, first + std::countr_zero(good));
                batch.add_if(true, target_leads ? word : partner, target_leads ? partner : word);
            }
        };
#if HWY_TARGET != HWY_SCALAR
        if (group.count >= min_words_to_slice && partners.size() >= min_partners_to_slice) {
            std::uint8_t* sliced = buffers.room_for_slices(slices * (partners.size() + byte_lanes));
            slice_flanks(partners, sliced);
            for (; word < group.begin + group.count; ++word)
                test_by_slices(sliced, partners.size(), leaders.flanks()[word], limit, found);
        }
#endif
        for (; word < group.begin + group.count; ++word)
            test_one_by_one(partners, leaders.flanks()[word], limit, found);
    }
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
                  JoinBuffers& buffers, const PassOn& pass_on) {
    const auto [fewer, more] = std::minmax({target.size(), query.size()});
    const bool is_sparse =
        layout.key_count() >= 64 && 4 * more < layout.key_count() && 256 * fewer > layout.key_count();
    CandidateBatch batch(target, query, buffers.candidates, pass_on);
    (is_sparse ? join_sparse : join_dense)(target, query, layout, max_flank_penalty, buffers, batch);
    batch.flush();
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
                  JoinBuffers& buffers, const PassOn& pass_on) {
    ORTHOWEAVE_DISPATCH(join_buckets)(target, query, layout, max_flank_penalty, buffers, pass_on);
}

std::span<Candidate> screen_candidates(std::span<Candidate> candidates, const GenomePair& genomes,
                                       const HitFilter& filter) {
    return ORTHOWEAVE_DISPATCH(screen_candidates)(candidates, genomes, filter);
}

}  // namespace orthoweave
#endif
