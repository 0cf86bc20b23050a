#include "lib/seed/thinning.hpp"

#include <utility>

#include <atomic>

#include "lib/core/parallel.hpp"
#include "lib/seed/bucket.hpp"

namespace orthoweave {
namespace {

constexpr std::uint64_t min_chance_count = 4;  // so that a modest family in a small genome is left alone
constexpr std::uint64_t min_sampled_count = 16;
constexpr Position max_word_gap = 128;  // between frequent words of one stretch

/// A sample of one genome's words that is just large enough to tell which are frequent.
struct Census {
    Census(std::span<const WordSource> strands, const WordLayout& layout, Position excess)
        : sources(strands.begin(), strands.end()) {
        words = sources.front().genome->unmasked_length() / sources.front().step;
        const std::uint64_t by_chance =
            words * layout.variants.size() / (layout.bucket_count() * layout.key_count());
        limit = excess * std::max(by_chance, min_chance_count);
        const int halvings = std::max(0, static_cast<int>(std::bit_width(limit / min_sampled_count)) - 1);
        for (WordSource& source : sources) source.halvings = halvings;
        sampled_limit = limit >> halvings;
    }

    void take(const WordLayout& layout, int threads) {
        for (const WordSource& source : sources)
            indexes.emplace_back(source, layout, Interval{0, static_cast<Position>(layout.bucket_count())},
                                 threads);
    }

    bool is_frequent(const Bucket& bucket, std::uint16_t key, const WordLayout& layout) const {
        std::uint64_t hits = 0;
        for (const std::uint16_t variant : layout.variants) hits += bucket.groups()[key ^ variant].count;
        return hits >= sampled_limit;
    }

    std::vector<WordSource> sources;
    std::uint64_t words = 0;  // of one strand, as a tandem array lies on one
    std::uint64_t limit = 0;
    std::uint64_t sampled_limit = 0;
    std::vector<WordIndex> indexes;
};

WordSet frequent_words(const Census& target, const Census& query, const WordLayout& layout, int threads) {
    WordSet frequent(layout.bucket_count());
    std::atomic<std::size_t> next = 0;
    run_workers(threads, [&](int /*worker*/) {
        Bucket in_target;
        Bucket in_query;
        for (std::size_t bucket = next++; bucket < frequent.size(); bucket = next++) {
            in_target.load(target.indexes, bucket, layout);
            bool query_loaded = false;
            for (const std::uint16_t common : in_target.keys()) {
                // A frequent word hits at least one key that is this common.
                if (in_target.groups()[common].count * layout.variants.size() < target.sampled_limit)
                    continue;
                for (const std::uint16_t variant : layout.variants) {
                    const std::uint16_t key = common ^ variant;
                    if (!target.is_frequent(in_target, key, layout)) continue;
                    if (!std::exchange(query_loaded, true)) in_query.load(query.indexes, bucket, layout);
                    if (!query.is_frequent(in_query, key, layout)) continue;
                    frequent[bucket].resize(layout.key_count());
                    frequent[bucket][key] = true;
                }
            }
        }
    });
    return frequent;
}

}  // namespace

std::vector<IntervalSet> find_overcrowded(std::span<const WordSource> sources, const WordLayout& layout,
                                          Position excess, int threads) {
    std::vector<IntervalSet> stretches(sources.size());
    Census target(sources.first(1), layout, excess);
    Census query(sources.subspan(1), layout, excess);
    if (target.words < target.limit || query.words < query.limit) return stretches;
    target.take(layout, threads);
    query.take(layout, threads);
    const WordSet frequent = frequent_words(target, query, layout, threads);
    if (std::ranges::all_of(frequent, &std::vector<bool>::empty)) return stretches;
    for (std::size_t i = 0; i < sources.size(); ++i)
        stretches[i] = find_words(sources[i], layout, frequent, max_word_gap, threads);
    return stretches;
}

}  // namespace orthoweave
