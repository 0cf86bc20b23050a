#pragma once

#include "lib/seed/filter_limits.hpp"

namespace orthoweave {

/// The tests on one hit that need the sequences. Each depends on the hit's surroundings alone, so no order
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

    /// Whether to emit a pair of words that the join found to have matching keys and good flanks.
    [[gnu::always_inline]] bool keeps(const SequencePair& pair, Point hit) const {
        if (options_.exhaustive && layout_.covers_pattern) return true;
        const Surroundings around = surroundings(pair, hit);
        if (!layout_.covers_pattern && !is_hit(around.from(middle_), 0)) return false;
        if (options_.exhaustive) return true;
        return (is_plainly_good(around.from(32)) || looks_promising(around)) &&
               !follows_passing_hit(pair, hit, around);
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

    [[gnu::always_inline]] static Columns compare(const SequencePair& pair, Point hit, Position offset) {
        const Planes target = pair.target.window(hit.target + offset);
        const Planes query = pair.query.window(hit.query + offset);
        const std::uint64_t transversions = target.pyrimidine ^ query.pyrimidine;
        return {transversions, transversions | (target.keto ^ query.keto), target.masked | query.masked};
    }

    [[gnu::always_inline]] Surroundings surroundings(const SequencePair& pair, Point hit) const {
        return {compare(pair, hit, middle_ - 64), compare(pair, hit, middle_)};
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

    /// An extension in strides of eight columns, with no drop. Masked columns count as transversions.
    template <Direction Way>
    [[gnu::always_inline]] int best_gain(Columns columns) const {
        const std::uint64_t mismatches = popcount_by_byte(columns.mismatches | columns.masked);
        const std::uint64_t transversions = popcount_by_byte(columns.transversions | columns.masked);
        int sum = 0;
        int best = 0;
#pragma GCC unroll 8
        for (int stride = 0; stride < 8; ++stride) {
            const int shift = 8 * (Way == Direction::right ? stride : 7 - stride);
            sum += estimate(8, static_cast<std::uint8_t>(mismatches >> shift),
                            static_cast<std::uint8_t>(transversions >> shift));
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
