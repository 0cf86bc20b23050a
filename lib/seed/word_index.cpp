#include "lib/seed/word_index.hpp"

#include <atomic>
#include <mutex>
#include <numeric>

#include "lib/core/parallel.hpp"
#include "lib/seed/word_kernels.hpp"

namespace orthoweave {
namespace {

// A listed word is its offset in the stretch, with its bucket in the bits above.
constexpr Position stretch_length = Position{1} << listed_offset_bits;

std::size_t stretch_count(const WordSource& source) {
    return round_up(source.view().length(), stretch_length) / stretch_length;
}

std::uint64_t starts_on_step(const WordSource& source, Position at, int span) {
    const RecordId id = source.genome->record_at(at);
    const Position first_end =
        at - (*source.genome)[id].offset + span + (source.step_origins.empty() ? 0 : source.step_origins[id]);
    std::uint64_t starts = 0;
    for (Position i = round_up(first_end, source.step) - first_end; i < 64; i += source.step) {
        starts |= std::uint64_t{1} << i;
    }
    return starts;
}

/// Irregular, so that it keeps step with no satellite. `usable` must have a bit set.
std::uint64_t starts_in_sample(const WordSource& source, Position at, std::uint64_t usable) {
    const int first = std::countr_zero(usable);
    const Region place = source.locate({at + first, at + first + 1});
    const Genome::Record& record = (*source.genome)[place.record];
    const Position offset = on_strand(place.span, source.strand, record.length).begin - first;
    std::uint64_t salt = 0;
    for (const char letter : record.name) salt = salt * 131 + static_cast<unsigned char>(letter);
    std::array<std::uint64_t, 2> chosen{all_bits, all_bits};
    for (int halving = 0; halving < source.halvings; ++halving) {
        salt = scrambled(salt + 1);
        chosen = {chosen[0] & scrambled(salt + (offset >> 6)),
                  chosen[1] & scrambled(salt + (offset >> 6) + 1)};
    }
    return bits_from(chosen[0], chosen[1], offset & 63);
}

void clear_skipped(const WordSource& source, Position begin, int span, std::span<std::uint64_t> starts) {
    const Interval stretch{begin, begin + 64 * std::ssize(starts)};
    for (const Interval skipped : overlapping(source.skipped, {begin, stretch.end + span - 1})) {
        const Interval bits = shifted(intersection({skipped.begin - span + 1, skipped.end}, stretch), -begin);
        for (Position at = bits.begin; at < bits.end; at = round_up(at + 1, 64))
            starts[at / 64] &= ~(low_bits(bits.end - at) << at % 64);
    }
}

void for_each_stretch(const WordSource& source, const WordLayout& layout, int threads,
                      const std::function<void(std::size_t, std::span<std::uint32_t>)>& visit) {
    const SequenceView view = source.view();
    const std::size_t count = stretch_count(source);
    std::atomic<std::size_t> next = 0;
    run_workers(static_cast<int>(std::min<std::size_t>(threads, count)), [&](int /*worker*/) {
        std::vector<std::uint64_t> starts;
        std::vector<std::uint32_t> words(std::min(stretch_length, view.length()));
        for (std::size_t index = next++; index < count; index = next++) {
            const Position begin = static_cast<Position>(index) * stretch_length;
            starts.clear();
            for (Position at = begin; at < std::min(begin + stretch_length, view.length()); at += 64) {
                std::uint64_t usable = unmasked_starts(view, at, layout.span);
                if (source.step > 1 && usable != 0) usable &= starts_on_step(source, at, layout.span);
                if (source.halvings > 0 && usable != 0) usable &= starts_in_sample(source, at, usable);
                starts.push_back(usable);
            }
            clear_skipped(source, begin, layout.span, starts);
            visit(index, std::span(words).first(list_words(view, begin, starts, layout, words.data())));
        }
    });
}

}  // namespace

std::uint64_t unmasked_starts(const SequenceView& view, Position at, int span) {
    std::uint64_t low = view.window(at).masked;
    std::uint64_t high = view.window(at + bases_per_word).masked;
    for (int covered = 1; covered < span;) {
        const int shift = std::min(covered, span - covered);
        low |= bits_from(low, high, shift);
        high |= high >> shift;
        covered += shift;
    }
    return ~low;
}

void count_words(const WordSource& source, const WordLayout& layout, int threads,
                 std::vector<std::uint64_t>& counts) {
    std::mutex mutex;
    for_each_stretch(source, layout, threads,
                     [&](std::size_t /*index*/, std::span<const std::uint32_t> words) {
                         std::vector<std::uint32_t> local(counts.size());
                         for (const std::uint32_t word : words) ++local[word >> listed_offset_bits];
                         const std::lock_guard lock(mutex);
                         for (std::size_t bucket = 0; bucket < counts.size(); ++bucket)
                             counts[bucket] += local[bucket];
                     });
}

IntervalSet find_words(const WordSource& source, const WordLayout& layout, const WordSet& words,
                       Position max_gap, int threads) {
    std::vector<IntervalSet> by_stretch(stretch_count(source));
    for_each_stretch(source, layout, threads, [&](std::size_t index, std::span<const std::uint32_t> listed) {
        std::vector<Position> positions;
        std::vector<std::uint32_t> buckets;
        for (const std::uint32_t word : listed) {
            if (words[word >> listed_offset_bits].empty()) continue;
            positions.push_back(static_cast<Position>(index) * stretch_length + word % stretch_length);
            buckets.push_back(word >> listed_offset_bits);
        }
        std::vector<std::uint16_t> keys(positions.size());
        std::vector<std::uint64_t> flanks(positions.size());
        read_words(source.view(), positions, layout, keys.data(), flanks.data());
        for (std::size_t i = 0; i < positions.size(); ++i) {
            if (words[buckets[i]][keys[i]])
                append_interval(by_stretch[index], {positions[i], positions[i] + layout.span});
        }
    });
    IntervalSet found;
    for (const IntervalSet& part : by_stretch) {
        for (const Interval span : part) {
            const bool same_record =
                !found.empty() && source.locate(found.back()).record == source.locate(span).record;
            append_interval(found, span, same_record ? max_gap : 0);
        }
    }
    return found;
}

WordIndex::WordIndex(const WordSource& source, const WordLayout& layout, Interval buckets, int threads)
    : source_(source), first_bucket_(buckets.begin), stretches_(stretch_count(source)) {
    const auto bucket_count = static_cast<std::uint32_t>(buckets.length());
    const auto first = static_cast<std::uint32_t>(buckets.begin) << listed_offset_bits;
    for_each_stretch(source, layout, threads, [&](std::size_t index, std::span<std::uint32_t> words) {
        std::size_t kept = 0;
        for (const std::uint32_t word : words) {
            words[kept] = word - first;  // wraps round below the first
            kept += (word - first) >> listed_offset_bits < bucket_count ? 1 : 0;
        }
        // Counted two places up, so that filling moves each start to its final place.
        std::vector<std::uint32_t> starts(bucket_count + 2);
        for (const std::uint32_t word : words.first(kept)) ++starts[(word >> listed_offset_bits) + 2];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<std::uint32_t> offsets(kept);
        for (const std::uint32_t word : words.first(kept))
            offsets[starts[(word >> listed_offset_bits) + 1]++] = word % stretch_length;
        stretches_[index] = {std::move(starts), std::move(offsets)};
    });
}

std::size_t WordIndex::count(std::size_t bucket) const {
    const std::size_t local = bucket - first_bucket_;
    std::size_t total = 0;
    for (const Stretch& stretch : stretches_)
        total += stretch.bucket_starts[local + 1] - stretch.bucket_starts[local];
    return total;
}

void WordIndex::copy_positions(std::size_t bucket, Position* out) const {
    const std::size_t local = bucket - first_bucket_;
    Position origin = 0;
    for (const Stretch& stretch : stretches_) {
        out = std::transform(stretch.offsets.begin() + stretch.bucket_starts[local],
                             stretch.offsets.begin() + stretch.bucket_starts[local + 1], out,
                             [origin](std::uint32_t offset) { return origin + offset; });
        origin += stretch_length;
    }
}

}  // namespace orthoweave
