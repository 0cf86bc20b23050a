#include "lib/splice/genome_words.hpp"

#include "lib/core/parallel.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr int prefetch_batch = 64;

/// Across species it skips every third base, where codons differ most.
std::uint64_t care_bits(int weight, bool cross_species) {
    std::uint64_t care = 0;
    for (int column = 0; std::popcount(care) < weight; ++column) {
        if (!cross_species || column % 3 != 2) care |= std::uint64_t{1} << column;
    }
    return care;
}

int word_for(Position genome_length) {
    return genome_length < 100'000'000 ? 12 : genome_length < 500'000'000 ? 14 : 15;
}

/// Never a multiple of three, which would see one reading frame only.
Position step_for(Position genome_length, bool cross_species) {
    if (cross_species) return genome_length < 100'000'000 ? 1 : 4;
    return genome_length < 20'000 ? 1 : genome_length < 500'000'000 ? 5 : 8;
}

struct Gain {
    Position length = 0;
    Score score = 0;
};

/// A match scores 1. It ends at a letter that is no plain base, and so at the end of a record.
template <Direction Way>
Gain best_gain(const SequencePair& pair, Point from, Score mismatch_cost, Score x_drop) {
    constexpr bool right = Way == Direction::right;
    Gain best;
    Gain done;
    for (Position offset = 0;; offset += bases_per_word) {
        const Position shift = right ? offset : -offset - bases_per_word;
        const Planes target = pair.target.window(from.target + shift);
        const Planes query = pair.query.window(from.query + shift);
        const std::uint64_t barred = target.masked | query.masked;
        std::uint64_t stops = (target.pyrimidine ^ query.pyrimidine) | (target.keto ^ query.keto) | barred;
        while (stops != 0) {
            const int column = right ? std::countr_zero(stops) : std::countl_zero(stops);
            const std::uint64_t bit = std::uint64_t{1} << (right ? column : 63 - column);
            done = {offset + column, done.score + offset + column - done.length};
            if (done.score > best.score) best = done;
            done = {done.length + 1, done.score - mismatch_cost};
            if ((barred & bit) != 0 || done.score < best.score - x_drop) return best;
            stops ^= bit;
        }
    }
}

}  // namespace

template <class Visit>
void GenomeWords::for_each_word(const SequenceView& sequence, std::span<const Interval> starts, Position step,
                                Visit visit) const {
    std::array<std::pair<Position, std::uint32_t>, 2 * prefetch_batch> batch;
    std::size_t count = 0;
    for (const auto [begin, end] : starts) {
        for (Position at = begin; at < end;) {
            const Planes window = sequence.window(at);
            for (Position shift = 0; shift + span_ <= bases_per_word && at < end; shift += step, at += step) {
                if ((window.masked >> shift & low_bits(span_)) != 0) continue;
                batch[count] = {at, bucket_of(window.pyrimidine >> shift, window.keto >> shift)};
                __builtin_prefetch(&bucket_starts_[batch[count++].second]);
            }
            if (count >= prefetch_batch) visit(std::span(batch).first(std::exchange(count, 0)));
        }
    }
    visit(std::span(batch).first(count));
}

GenomeWords::GenomeWords(const Genome& genome, const SpliceOptions& options, int threads)
    : genome_(genome), options_(options) {
    const SequenceView all = genome.joined(Strand::forward);
    const Position length = genome.unmasked_length();
    care_ = care_bits(options.word > 0 ? options.word : word_for(length), options.cross_species);
    span_ = static_cast<int>(std::bit_width(care_));
    step_ = std::max(options.step > 0 ? options.step : step_for(length, options.cross_species),
                     (all.length() >> 32) + 1);
    const auto words = static_cast<std::uint64_t>(length / step_);
    const int bits = std::clamp(static_cast<int>(std::bit_width(words)), 8, 28);
    hash_shift_ = 64 - bits;
    frequent_ = 40 + 8 * (words >> std::min(bits, 2 * std::popcount(care_)));

    // Each thread reads all the words and keeps those of its own buckets, so their order is fixed.
    const std::size_t buckets = std::size_t{1} << bits;
    const std::size_t shares = std::clamp<std::size_t>(words >> 24, 1, threads);
    const auto for_own_words = [&](auto visit) {
        parallel_for(threads, shares, [&](std::size_t share) {
            for_each_word(all, std::array{Interval{0, all.length()}}, step_, [&](auto batch) {
                const auto is_other = [&](const auto& word) { return word.second * shares >> bits != share; };
                visit(batch.first(shares == 1 ? batch.size()
                                              : std::remove_if(batch.begin(), batch.end(), is_other) -
                                                    batch.begin()));
            });
        });
    };
    bucket_starts_.resize(buckets + 1);
    for_own_words([&](auto batch) {
        for (const auto& [at, bucket] : batch) ++bucket_starts_[bucket];
    });
    std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
    places_.resize(bucket_starts_.back());
    for_own_words([&](auto batch) {
        for (auto& [at, slot] : batch) __builtin_prefetch(&places_[slot = --bucket_starts_[slot]], 1);
        for (const auto& [at, slot] : batch) places_[slot] = static_cast<std::uint32_t>(at / step_);
    });
}

void GenomeWords::add_hsps(const SequenceView& transcript, std::span<const Interval> starts,
                           bool takes_repeats, std::vector<Segment>& hsps) const {
    const SequencePair pair{genome_.joined(Strand::forward), transcript};
    const Score mismatch_cost = options_.cross_species ? 1 : 5;
    const Score min_score = options_.min_hsp_score + (options_.cross_species ? 6 : 0);
    const std::uint32_t most = takes_repeats ? 50 * frequent_ : frequent_;
    std::array<Point, 256> reached;  // the end of the last HSP, by its diagonal's low bits
    reached.fill({-1, -1});
    std::vector<Point> hits;

    const auto extend = [&](Point hit) {
        Point& last = reached[hit.diagonal() & 255];
        if (last.diagonal() == hit.diagonal() && hit.query < last.query) return;
        const Planes target = pair.target.window(hit.target);
        const Planes query = transcript.window(hit.query);
        if ((((target.pyrimidine ^ query.pyrimidine) | (target.keto ^ query.keto)) & care_) != 0) return;
        const Gain left = best_gain<Direction::left>(pair, hit, mismatch_cost, options_.x_drop);
        const Gain right = best_gain<Direction::right>(pair, hit, mismatch_cost, options_.x_drop);
        if (left.score + right.score < min_score) return;
        last = {hit.target + right.length, hit.query + right.length};
        const RecordId record = genome_.record_at(hit.target);
        hsps.push_back({{.target = record, .strand = transcript.strand()},
                        {hit.target - left.length - genome_[record].offset, hit.query - left.length,
                         left.length + right.length},
                        left.score + right.score});
    };
    for_each_word(transcript, starts, 1, [&](auto batch) {
        for (const auto& [at, bucket] : batch) __builtin_prefetch(places_.data() + bucket_starts_[bucket]);
        hits.clear();
        for (const auto& [at, bucket] : batch) {
            if (bucket_starts_[bucket + 1] - bucket_starts_[bucket] > most) continue;
            for (std::uint32_t slot = bucket_starts_[bucket]; slot < bucket_starts_[bucket + 1]; ++slot) {
                hits.push_back({places_[slot] * step_, at});
                pair.target.prefetch_window(hits.back().target);
            }
        }
        std::ranges::for_each(hits, extend);
    });
}

}  // namespace orthoweave
