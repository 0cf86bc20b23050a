#pragma once

#include "lib/seed/filter_limits.hpp"

namespace orthoweave {

/// A pair of words, in the coordinates of `Genome::joined`.
struct Candidate {
    Point start;
    Strand strand;
};

/// The tests on a hit that need the sequences. Each depends on the hit's surroundings alone, so no order
/// or split of the work changes the result. They are inline so that each vector target compiles its own.
class HitFilter {
public:
    HitFilter(const SeedOptions& options, const HspGoal& goal, double affordable)
        : options_(options),
          layout_(options.pattern, options.transitions),
          limits_(options.exhaustive ? FilterLimits{}
                                     : FilterLimits::for_goal(goal, options.pattern, affordable)),
          look_back_(std::min(layout_.span, 64 - layout_.span)),
          middle_(layout_.span / 2) {}

    const WordLayout& layout() const { return layout_; }
    int max_flank_penalty() const { return limits_.max_flank_penalty; }

    /// Of pairs of words with matching keys and good flanks, moves those to emit to the front and returns
    /// them.
    [[gnu::always_inline]] std::span<Candidate> screen(std::span<Candidate> candidates,
                                                       const GenomePair& genomes) const {
        if (options_.exhaustive && layout_.covers_pattern) return candidates;
        const SequencePair forward{genomes.target->joined(Strand::forward),
                                   genomes.query->joined(Strand::forward)};
        const SequencePair reverse{forward.target, genomes.query->joined(Strand::reverse)};
        Round round;
        std::size_t kept = 0;
        for (std::size_t first = 0; first < candidates.size(); first += round_size) {
            read_round(forward, candidates.subspan(first), round);
            for (std::uint64_t left = promising_in(round) & low_bits(candidates.size() - first); left != 0;
                 left &= left - 1) {
                const int i = std::countr_zero(left);
                const Candidate candidate = candidates[first + i];
                const Surroundings around{round.left.get<Columns>(i), round.right.get<Columns>(i)};
                if (!layout_.covers_pattern && !is_hit(around.from(middle_), 0)) continue;
                if (options_.exhaustive ||
                    !follows_passing_hit(candidate.strand == Strand::forward ? forward : reverse,
                                         candidate.start, around))
                    candidates[kept++] = candidate;
            }
        }
        return candidates.first(kept);
    }

private:
    // A chain of redundant hits restarts this often, which bounds the loss if its first hit leads nowhere.
    static constexpr Position chain_limit = 64;
    static_assert(std::has_single_bit(std::uint64_t{chain_limit}));

    struct Columns {
        std::uint64_t transversions;
        std::uint64_t mismatches;
        std::uint64_t masked;
    };

    /// 64 columns each way from the middle of a word.
    struct Surroundings {
        Columns left;
        Columns right;

        /// The columns that start 1 to 64 before the middle.
        [[gnu::always_inline]] Columns from(int back) const {
            return {bits_from(left.transversions, right.transversions, 64 - back),
                    bits_from(left.mismatches, right.mismatches, 64 - back),
                    bits_from(left.masked, right.masked, 64 - back)};
        }
    };

    // Most candidates fail the second look. A round takes it in loops without branches, over one array for
    // each word, which the compiler turns into vector code.
    static constexpr std::size_t round_size = 16;

    struct Triples {
        std::array<std::array<std::uint64_t, round_size>, 3> words{};

        template <class Triple>
        [[gnu::always_inline]] Triple get(std::size_t i) const {
            return {words[0][i], words[1][i], words[2][i]};
        }
        [[gnu::always_inline]] void set(std::size_t i, const auto& triple) {
            const auto& [first, second, third] = triple;
            words[0][i] = first;
            words[1][i] = second;
            words[2][i] = third;
        }
    };

    struct Round {
        Triples target_left, target_right;
        Triples query_left, query_right;                   // on the forward strand
        std::array<std::uint64_t, round_size> reversed{};  // all bits or none
        Triples left, right;

        [[gnu::always_inline]] Planes query_on_strand(std::size_t i, const Triples& own,
                                                      const Triples& opposite) const {
            const auto pick = [&](std::uint64_t a, std::uint64_t b) { return a ^ ((a ^ b) & reversed[i]); };
            const auto plain = own.get<Planes>(i);
            const Planes mirror = reverse_complement(opposite.get<Planes>(i));
            return {pick(plain.pyrimidine, mirror.pyrimidine), pick(plain.keto, mirror.keto),
                    pick(plain.masked, mirror.masked)};
        }
    };

    [[gnu::always_inline]] Point forward_middle(const SequencePair& forward,
                                                const Candidate& candidate) const {
        const Position query = candidate.start.query + middle_;
        const Position reversed = candidate.strand == Strand::forward ? 0 : 1;
        return {candidate.start.target + middle_, query + reversed * (forward.query.length() - 2 * query)};
    }

    /// Reads the first of the candidates, and prefetches those of the next round.
    [[gnu::always_inline]] void read_round(const SequencePair& forward, std::span<const Candidate> candidates,
                                           Round& round) const {
        for (std::size_t i = 0; i < std::min(round_size, candidates.size()); ++i) {
            const Point ahead =
                forward_middle(forward, candidates[std::min(i + round_size, candidates.size() - 1)]);
            for (const Position offset : {-64, 0}) {
                forward.target.prefetch_window(ahead.target + offset);
                forward.query.prefetch_window(ahead.query + offset);
            }
            const Point middle = forward_middle(forward, candidates[i]);
            round.target_left.set(i, forward.target.window(middle.target - 64));
            round.target_right.set(i, forward.target.window(middle.target));
            round.query_left.set(i, forward.query.window(middle.query - 64));
            round.query_right.set(i, forward.query.window(middle.query));
            round.reversed[i] = candidates[i].strand == Strand::forward ? 0 : all_bits;
        }
    }

    /// Fills in the round's columns, and gives a bit for each candidate that passes the second look.
    [[gnu::always_inline]] std::uint64_t promising_in(Round& round) const {
        for (std::size_t i = 0; i < round_size; ++i) {
            round.left.set(i, compare(round.target_left.get<Planes>(i),
                                      round.query_on_strand(i, round.query_left, round.query_right)));
            round.right.set(i, compare(round.target_right.get<Planes>(i),
                                       round.query_on_strand(i, round.query_right, round.query_left)));
        }
        std::uint32_t promising = 0;
        for (std::uint32_t i = 0; i < round_size; ++i)
            promising |=
                std::uint32_t{looks_promising({round.left.get<Columns>(i), round.right.get<Columns>(i)})}
                << i;
        return promising;
    }

    [[gnu::always_inline]] static Columns compare(Planes target, Planes query) {
        const std::uint64_t transversions = target.pyrimidine ^ query.pyrimidine;
        return {transversions, transversions | (target.keto ^ query.keto), target.masked | query.masked};
    }

    [[gnu::always_inline]] Surroundings surroundings(const SequencePair& pair, Point hit) const {
        const Point middle{hit.target + middle_, hit.query + middle_};
        return {compare(pair.target.window(middle.target - 64), pair.query.window(middle.query - 64)),
                compare(pair.target.window(middle.target), pair.query.window(middle.query))};
    }

    [[gnu::always_inline]] bool is_hit(Columns columns, int start) const {
        const std::uint64_t care = options_.pattern.care() << start;
        const int barred = (columns.transversions & care) != 0 ? 64 : 0;
        return std::popcount(columns.mismatches & care) + barred <= options_.transitions;
    }

    [[gnu::always_inline]] int estimate(int columns, int mismatches, int transversions) const {
        return columns * FilterLimits::match - mismatches * limits_.transition_loss -
               transversions * (limits_.transversion_loss - limits_.transition_loss);
    }

    /// Through a half, so that a vector holds twice as many.
    [[gnu::always_inline]] static int byte_of(std::uint64_t word, int byte) {
        return static_cast<int>(static_cast<std::uint32_t>(word >> byte / 4 * 32) >> byte % 4 * 8 & 255);
    }

    /// An extension in strides of eight columns, with no drop. Masked columns count as transversions.
    template <Direction Way>
    [[gnu::always_inline]] int best_gain(Columns columns) const {
        const std::uint64_t mismatches = popcount_by_byte(columns.mismatches | columns.masked);
        const std::uint64_t transversions = popcount_by_byte(columns.transversions | columns.masked);
        int sum = 0;
        int best = 0;
#pragma GCC unroll 8
        for (int stride = 0; stride < 8; ++stride) {
            const int byte = Way == Direction::right ? stride : 7 - stride;
            sum += estimate(8, byte_of(mismatches, byte), byte_of(transversions, byte));
            best = std::max(best, sum);
        }
        return best;
    }

    /// The second look.
    [[gnu::always_inline]] bool looks_promising(const Surroundings& around) const {
        return best_gain<Direction::left>(around.left) + best_gain<Direction::right>(around.right) >=
               limits_.min_estimate;
    }

    /// Of the 64 columns round the middle. It implies that the second look passes, and costs far less.
    [[gnu::always_inline]] bool is_plainly_good(Columns columns) const {
        return estimate(64, std::popcount(columns.mismatches | columns.masked),
                        std::popcount(columns.transversions | columns.masked)) >= limits_.min_estimate;
    }

    [[gnu::always_inline]] bool is_good_flank(Columns columns) const {
        return std::popcount(columns.mismatches & layout_.flank) +
                   std::popcount(columns.transversions & layout_.flank) <=
               limits_.max_flank_penalty;
    }

    /// Whether the nearest earlier hit on the diagonal overlaps this one, passes, and will extend through it.
    [[gnu::always_inline]] bool follows_passing_hit(const SequencePair& pair, Point hit,
                                                    const Surroundings& around) const {
        const Columns columns = around.from(middle_ + look_back_);
        const Position farthest = std::min<Position>(look_back_, hit.target & (chain_limit - 1));
        Position steps = options_.step;
        while (steps <= farthest && !is_hit(columns, look_back_ - static_cast<int>(steps)))
            steps += options_.step;
        if (steps > farthest) return false;
        const auto distance = static_cast<int>(steps);
        const int start = look_back_ - distance;
        if ((columns.masked >> start & low_bits(distance)) != 0) return false;
        const std::uint64_t between = columns.mismatches >> (start + layout_.span) & low_bits(distance);
        return std::popcount(between) <= limits_.harmless_mismatches[distance] &&
               is_good_flank(around.from(middle_ + layout_.lead + distance)) &&
               (is_plainly_good(around.from(32 + distance)) ||
                looks_promising(surroundings(pair, {hit.target - distance, hit.query - distance})));
    }

    SeedOptions options_;
    WordLayout layout_;
    FilterLimits limits_;
    int look_back_;
    int middle_;
};

}  // namespace orthoweave
