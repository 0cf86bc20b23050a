#include "lib/posterior/forward_backward.hpp"

#include <bit>
#include <numbers>
#include <numeric>

#include "lib/core/letters.hpp"
#include "lib/posterior/composition.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <array>

namespace orthoweave {

namespace {

constexpr Position margin = hmm_lanes + 2;
constexpr Position checkpoint_interval = 128;
constexpr float min_probable = 5e-5F;  // for a cell to stay in the band of the next pass

std::vector<std::int32_t> padded_codes(std::string_view letters, std::int32_t ambiguous) {
    std::vector<std::int32_t> codes(letters.size() + 2 * margin, ambiguous);
    for (std::size_t i = 0; i < letters.size(); ++i) {
        if (const int code = base_code(letters[i]); code != not_a_base) codes[margin + i] = code;
    }
    return codes;
}

Interval without_dead_ends(Interval span, const float* values, float floor = 0) {
    const Position first = span.begin;
    while (!span.empty() && values[span.begin - first] <= floor) ++span.begin;
    while (!span.empty() && values[span.end - 1 - first] <= floor) --span.end;
    return span;
}

/// Of a positive, normal number.
int exponent_of(float value) { return static_cast<int>(std::bit_cast<std::uint32_t>(value) >> 23) - 127; }
float power_of_two(int exponent) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(exponent + 127) << 23);
}

/// One anti-diagonal of forward values. Each state has a zero at either end, which is as far as the next two
/// rows look: their spans grow by one cell at most, and only at the upper end.
class ForwardRow {
public:
    explicit ForwardRow(float hub = 0) : highest(hub) {
        reuse_for({0, 1});
        *at(0).of(hub_state) = hub;
    }

    StateRow at(Position target) { return {lines_[1].values.data() + (target - span.begin), stride_}; }
    Interval live(float floor = 0) { return without_dead_ends(span, at(span.begin).of(hub_state), floor); }

    void reuse_for(Interval new_span) {
        span = new_span;
        stride_ = round_up(span.length() + 2, hmm_lanes);
        lines_.resize(std::max<std::size_t>(lines_.size(), hmm_states * stride_ / hmm_lanes + 3));
        const StateRow states = at(span.begin);
        for (int state = 0; state < hmm_states; ++state)
            states.of(state)[-1] = states.of(state)[span.length()] = 0;
    }

    Interval span;
    float scale = 1;  // over that of the row before: a power of two
    float highest;

private:
    struct alignas(hmm_lanes * sizeof(float)) Line {
        std::array<float, hmm_lanes> values;
    };

    std::ptrdiff_t stride_ = 0;
    std::vector<Line> lines_;
};

void fill_row(const HmmWeights& weights, const HmmLetters& letters, ForwardRow& row, ForwardRow& near,
              ForwardRow& far) {
    const Position first = row.span.begin;
    row.highest = forward_step(weights, {static_cast<int>(row.span.length()), letters, row.at(first),
                                         near.at(first), far.at(first), row.scale, row.scale * near.scale});
}

/// One anti-diagonal of backward values, which are zero outside its span.
class BackwardRow {
public:
    explicit BackwardRow(Position target_length)
        : stride_(round_up(target_length + margin, 1024) + 5 * hmm_lanes), values_(hmm_states * stride_) {}

    StateRow at(Position target) { return {values_.data() + target, stride_}; }
    /// Clears what the values of a new span will not overwrite.
    void reuse_for(Interval span) {
        for (const Interval stale :
             {intersection(live, {0, span.begin}), intersection(live, {span.end, max_position})}) {
            for (Position target = stale.begin; target < stale.end; ++target) {
                for (int state = 0; state < hmm_states; ++state) *at(target).of(state) = 0;
            }
        }
    }

    Interval live;
    float scale = 1;  // of the forward row

private:
    std::ptrdiff_t stride_;  // no multiple of a page, so that the states fall in different sets of the cache
    std::vector<float> values_;
};

}  // namespace

struct ForwardBackward::ForwardPass {
    std::vector<std::array<ForwardRow, 2>>
        checkpoints;  // each anti-diagonal that is a multiple, after the one before it
    std::vector<Interval> spans{{0, 1}};
    std::vector<float> scales{1};
    float total = forward_top;  // at the far corner
};

namespace {

Interval joined_spans(Interval a, Interval b) { return a.empty() ? b : b.empty() ? a : hull(a, b); }

void flush(LaneSums& sums, HmmCounts& counts) {
    const auto sum = [](const LaneSums::Parts& parts) {
        return std::accumulate(parts.begin(), parts.end(), 0.0);
    };
    const auto pairs = [&](const auto& kinds) {
        return PairCounts{sum(kinds[0]), sum(kinds[1]), sum(kinds[2]), sum(kinds[3])};
    };
    HmmCounts more{pairs(sums.neutral), pairs(sums.conserved), sum(sums.conserved_blocks)};
    std::ranges::transform(sums.gaps, more.gaps.begin(), sum);
    std::ranges::transform(sums.gap_bases, more.gap_bases.begin(), sum);
    counts += more;
    sums = {};
}

}  // namespace

ForwardBackward::ForwardBackward(std::string_view target, std::string_view query, const Band& band,
                                 double gc_share)
    : ForwardBackward(target, query, band.antidiagonals(), base_rarities(target, gc_share)) {}

ForwardBackward::ForwardBackward(std::string_view target, std::string_view query, std::vector<Interval> band,
                                 std::span<const float> rarities)
    : lengths_{std::ssize(target), std::ssize(query)},
      target_(padded_codes(target, 4)),
      reversed_query_(padded_codes(query, 8)),
      rarity_(target_.size(), 1),
      band_(std::move(band)),
      allowed_(band_) {
    std::ranges::reverse(reversed_query_);
    std::ranges::copy(rarities, rarity_.begin() + margin);
}

HmmLetters ForwardBackward::letters_at(Position antidiagonal, Position target) const {
    return {&target_[margin + target],
            &reversed_query_[margin + lengths_.query - 1 - (antidiagonal - target)],
            &rarity_[margin + target]};
}

/// The result is again a band: each end rises by 0 or 1 from one anti-diagonal to the next.
void ForwardBackward::narrow_to(std::vector<Interval> probable) {
    constexpr Position slack = 4;
    for (Interval& span : probable) span = span.empty() ? Interval{max_position, 0} : widened(span, slack);
    for (std::size_t i = 1; i < probable.size(); ++i)
        probable[i] = hull(probable[i], {probable[i - 1].begin + 1, probable[i - 1].end});
    for (std::size_t i = probable.size() - 1; i > 0; --i)
        probable[i - 1] = hull(probable[i - 1], {probable[i].begin, probable[i].end - 1});
    for (std::size_t i = 0; i < probable.size(); ++i) allowed_[i] = intersection(probable[i], band_[i]);
}

ForwardBackward::ForwardPass ForwardBackward::go_forward(const HmmWeights& weights) const {
    ForwardPass pass;
    std::array<ForwardRow, 3> rows{ForwardRow(forward_top), ForwardRow(), ForwardRow()};
    for (Position sum = 1; sum <= lengths_.antidiagonal(); ++sum) {
        ForwardRow& row = rows[sum % 3];
        ForwardRow& near = rows[(sum + 2) % 3];
        ForwardRow& far = rows[(sum + 1) % 3];
        if ((sum - 1) % checkpoint_interval == 0) pass.checkpoints.push_back({far, near});
        const Interval live = near.live();
        row.reuse_for(pass.spans.emplace_back(intersection({live.begin, live.end + 1}, allowed_[sum])));
        row.scale = pass.scales.emplace_back(power_of_two(
            exponent_of(forward_top) - exponent_of(std::max(near.highest, far.highest * near.scale))));
        fill_row(weights, letters_at(sum - 2, row.span.begin - 1), row, near, far);
        pass.total = row.highest;
    }
    return pass;
}

Reach ForwardBackward::best_reach(const PairHmm& model, const ReachLimits& limits) const {
    const HmmWeights weights(model);
    const auto cells_within = [](Point end, Position sum) {
        return Interval{sum - end.query, end.target + 1};
    };
    const auto width = static_cast<float>(std::exp(-limits.width));
    const auto drop = static_cast<float>(std::exp(-limits.drop));
    std::array<ForwardRow, 3> rows{ForwardRow(forward_top), ForwardRow(), ForwardRow()};
    Reach reach{.cells = {{0, 1}}};
    Position doublings = exponent_of(forward_top);
    Position best_doublings = doublings;
    float best = forward_top;       // as it was in its own row
    float best_here = forward_top;  // on the scale of the current row
    for (Position sum = 1; sum <= lengths_.antidiagonal(); ++sum) {
        ForwardRow& row = rows[sum % 3];
        ForwardRow& near = rows[(sum + 2) % 3];
        ForwardRow& far = rows[(sum + 1) % 3];
        const float recent = std::max(near.highest, far.highest * near.scale);
        const Interval live = near.live(near.highest * width);
        const Interval span = intersection({live.begin, live.end + 1}, cells_within(lengths_, sum));
        if (recent < best_here * drop || live.empty() || span.empty()) break;
        row.reuse_for(reach.cells.emplace_back(span));
        row.scale = power_of_two(exponent_of(forward_top) - exponent_of(recent));
        doublings += exponent_of(row.scale);
        best_here *= row.scale;
        fill_row(weights, letters_at(sum - 2, span.begin - 1), row, near, far);
        const float odds =
            row.highest *
            (sum == lengths_.antidiagonal() ? static_cast<float>(std::exp(limits.corner_bonus)) : 1);
        if (odds <= best_here) continue;
        const float* hubs = row.at(span.begin).of(hub_state);
        const Position best_target = span.begin + (std::find(hubs, hubs + span.length(), row.highest) - hubs);
        reach.end = {best_target, sum - best_target};
        best = best_here = odds;
        best_doublings = doublings;
    }
    reach.log_odds = std::log(double{best}) - static_cast<double>(best_doublings) * std::numbers::ln2;
    reach.cells.resize(reach.end.antidiagonal() + 1);
    for (Position sum = 0; sum < std::ssize(reach.cells); ++sum)
        reach.cells[sum] = intersection(reach.cells[sum], cells_within(reach.end, sum));
    return reach;
}

/// Backward values are scaled so that their product with the forward ones is a probability.
template <class Step>
double ForwardBackward::sweep(const HmmWeights& weights, const Step& step_back) {
    const Position last = lengths_.antidiagonal();
    const ForwardPass pass = go_forward(weights);
    const float total = pass.total;
    std::vector<ForwardRow> rows(checkpoint_interval + 1);
    // Only the cells that lead to those still wanted. Row 1 is the checkpoint's.
    const auto fill_up_to = [&](Position end, Interval wanted) {
        const Position first = end - end % checkpoint_interval;
        std::ranges::copy(pass.checkpoints[first / checkpoint_interval], rows.begin());
        for (Position sum = first + 1, index = 2; sum <= end; ++sum, ++index) {
            ForwardRow& row = rows[index];
            row.reuse_for(intersection(pass.spans[sum], {wanted.begin - (end - sum), wanted.end}));
            row.scale = pass.scales[sum];
            fill_row(weights, letters_at(sum - 2, row.span.begin - 1), row, rows[index - 1], rows[index - 2]);
        }
    };

    std::vector<BackwardRow> backward(3, BackwardRow(lengths_.target));
    BackwardRow& corner = backward[last % 3];
    corner.live = {lengths_.target, lengths_.target + 1};
    corner.scale = pass.scales[last];
    const StateRow ending = corner.at(lengths_.target);
    *ending.of(hub_state) = 1 / total;
    *ending.of(conserved_state) = weights.leave_conserved / total;
    for (int k = 0; k < gap_classes; ++k)
        *ending.of(target_only_state(k)) = *ending.of(query_only_state(k)) = weights.close[k] / total;

    std::vector<float> occupancy(target_.size());
    std::vector<Interval> probable(last + 1, corner.live);
    for (Position sum = last - 1; sum >= 0; --sum) {
        BackwardRow& row = backward[sum % 3];
        BackwardRow& near = backward[(sum + 1) % 3];
        BackwardRow& far = backward[(sum + 2) % 3];
        Interval span = joined_spans(near.live, far.live);
        --span.begin;
        const Position index = 1 + sum % checkpoint_interval;
        if (index == checkpoint_interval || sum == last - 1) fill_up_to(sum, span);
        span = intersection(span, rows[index].span);
        row.reuse_for(span);
        row.scale = pass.scales[sum];
        step_back(sum, span.begin,
                  HmmStep{static_cast<int>(span.length()), letters_at(sum, span.begin), row.at(span.begin),
                          near.at(span.begin), far.at(span.begin), near.scale, near.scale * far.scale},
                  ForwardView{rows[index].at(span.begin), occupancy.data()});
        row.live = without_dead_ends(span, row.at(span.begin).of(hub_state));
        probable[sum] = without_dead_ends(span, occupancy.data(), min_probable);
    }
    Position doublings = exponent_of(forward_top);
    for (const float scale : pass.scales) doublings += exponent_of(scale);
    narrow_to(std::move(probable));
    return std::log(double{total}) - static_cast<double>(doublings) * std::numbers::ln2;
}

HmmCounts ForwardBackward::expected_counts(const PairHmm& model) {
    const HmmWeights weights(model);
    HmmCounts counts;
    LaneSums sums{};
    const double log_odds = sweep(
        weights, [&](Position sum, Position /*target*/, const HmmStep& step, const ForwardView& forward) {
            backward_step(weights, step, forward, sums);
            if (sum % checkpoint_interval == 0) flush(sums, counts);
        });
    counts.log_odds = log_odds;
    return counts;
}

Posteriors ForwardBackward::posteriors(const PairHmm& model) {
    const HmmWeights weights(model);
    Posteriors found{{},
                     std::vector<float>(target_.size()),
                     std::vector<float>(reversed_query_.size()),
                     std::vector<float>(target_.size())};
    std::vector<float> chances(target_.size());
    found.log_odds =
        sweep(weights, [&](Position sum, Position target, const HmmStep& step, const ForwardView& forward) {
            const PairChances out{chances.data(), &found.target_paired[target],
                                  &found.query_paired[lengths_.query - (sum - target)],
                                  &found.target_conserved[target]};
            if (backward_step(weights, step, forward, out) < Posteriors::min_listed) return;
            for (int x = 0; x < step.width; ++x) {
                if (chances[x] >= Posteriors::min_listed)
                    found.pairs.push_back({static_cast<std::int32_t>(target + x),
                                           static_cast<std::int32_t>(sum - target - x), chances[x]});
            }
        });
    found.target_paired.resize(lengths_.target);
    found.target_conserved.resize(lengths_.target);
    found.query_paired.resize(lengths_.query + 1);
    std::ranges::reverse(found.query_paired);
    found.query_paired.pop_back();
    return found;
}

}  // namespace orthoweave
