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
          look_back_(std::min(layout_.span, 64 - layout_.span)) {
        for (Position distance = options.step; distance <= look_back_; distance += options.step) {
            on_step_ |= std::uint64_t{1} << (look_back_ - distance);
        }
    }

    const WordLayout& layout() const { return layout_; }
    int max_flank_penalty() const { return limits_.max_flank_penalty; }

    /// Whether to emit a pair of words that the join found to have matching keys and good flanks.
    [[gnu::always_inline]] bool keeps(const SequencePair& pair, Point hit) const {
        if (!layout_.covers_pattern && (hits_in(compare(pair, hit, 0)) & 1) == 0) return false;
        return options_.exhaustive || (looks_promising(pair, hit) && !follows_passing_hit(pair, hit));
    }

private:
    // A chain of redundant hits restarts this often, which bounds the loss if its first hit leads nowhere.
    static constexpr Position chain_limit = 64;

    struct Columns {
        std::uint64_t transversions;
        std::uint64_t mismatches;
        std::uint64_t masked;
    };

    [[gnu::always_inline]] static Columns compare(const SequencePair& pair, Point hit, Position offset) {
        const Planes target = pair.target.window(hit.target + offset);
        const Planes query = pair.query.window(hit.query + offset);
        const std::uint64_t transversions = target.pyrimidine ^ query.pyrimidine;
        return {transversions, transversions | (target.keto ^ query.keto), target.masked | query.masked};
    }

    /// A bit for each column where a hit starts, among those that leave room for the whole word.
    [[gnu::always_inline]] std::uint64_t hits_in(Columns columns) const {
        std::uint64_t barred = 0;
        std::array<std::uint64_t, 3> more_than{};  // 0, 1 and 2 mismatches
        for (std::uint64_t care = options_.pattern.care(); care != 0; care &= care - 1) {
            const int column = std::countr_zero(care);
            const std::uint64_t mismatch = columns.mismatches >> column;
            barred |= columns.transversions >> column;
            more_than = {more_than[0] | mismatch, more_than[1] | (more_than[0] & mismatch),
                         more_than[2] | (more_than[1] & mismatch)};
        }
        return ~(barred | more_than[options_.transitions]);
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

    /// The second look: 64 columns each way from the middle of the word.
    [[gnu::always_inline]] bool looks_promising(const SequencePair& pair, Point hit) const {
        const int middle = layout_.span / 2;
        return best_gain<Direction::left>(compare(pair, hit, middle - 64)) +
                   best_gain<Direction::right>(compare(pair, hit, middle)) >=
               limits_.min_estimate;
    }

    [[gnu::always_inline]] bool has_good_flank(const SequencePair& pair, Point hit) const {
        const Columns columns = compare(pair, hit, -layout_.lead);
        return std::popcount(columns.mismatches & layout_.flank) +
                   std::popcount(columns.transversions & layout_.flank) <=
               limits_.max_flank_penalty;
    }

    /// Whether the nearest earlier hit on the diagonal overlaps this one, passes, and will extend through it.
    [[gnu::always_inline]] bool follows_passing_hit(const SequencePair& pair, Point hit) const {
        const Columns columns = compare(pair, hit, -look_back_);
        const std::uint64_t earlier = hits_in(columns) & on_step_;
        if (earlier == 0) return false;
        const int start = 63 - std::countl_zero(earlier);
        const int distance = look_back_ - start;
        if (distance > hit.target % chain_limit || (columns.masked >> start & low_bits(distance)) != 0)
            return false;
        const std::uint64_t between = columns.mismatches >> (start + layout_.span) & low_bits(distance);
        if (std::popcount(between) > limits_.harmless_mismatches[distance]) return false;
        const Point before{hit.target - distance, hit.query - distance};
        return has_good_flank(pair, before) && looks_promising(pair, before);
    }

    SeedOptions options_;
    WordLayout layout_;
    FilterLimits limits_;
    int look_back_;
    std::uint64_t on_step_ = 0;  // the columns of the look back where an indexed target word could start
};

}  // namespace orthoweave
