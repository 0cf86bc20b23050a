#include "lib/posterior/hmm_kernels.hpp"

#include "lib/core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/posterior/hmm_kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include <array>

HWY_BEFORE_NAMESPACE();
namespace orthoweave::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, hmm_lanes> tag;
constexpr hn::RebindToSigned<decltype(tag)> code_tag;
using Vector = hn::Vec<decltype(tag)>;
using Mask = hn::Mask<decltype(tag)>;
constexpr int lanes = hn::MaxLanes(tag);

HWY_INLINE Vector load(const float* from) { return hn::LoadU(tag, from); }
HWY_INLINE Vector all(float value) { return hn::Set(tag, value); }
HWY_INLINE void add_to(float* sum, Vector value) { hn::StoreU(load(sum) + value, tag, sum); }

struct Pairs {
    Mask match;
    Mask transition;
    Mask ambiguous;
    Vector rarity;

    HWY_INLINE Vector odds(const HmmWeights::Odds& of) const {
        const Vector plain =
            hn::IfThenElse(match, all(of.transition) + all(of.kept) * rarity,
                           hn::IfThenElse(transition, all(of.transition), all(of.transversion)));
        return hn::IfThenElse(ambiguous, all(1), plain);
    }

    HWY_INLINE void tally(Vector chance, std::array<LaneSums::Parts, 4>& sums, int part) const {
        add_to(&sums[0][part], hn::IfThenElseZero(match, chance));
        add_to(&sums[1][part], hn::IfThenElseZero(transition, chance));
        add_to(&sums[2][part], hn::IfThenZeroElse(hn::Or(hn::Or(match, transition), ambiguous), chance));
        add_to(&sums[3][part], hn::IfThenElseZero(ambiguous, chance));
    }
};

HWY_INLINE Pairs pairs_at(const HmmLetters& letters, int x) {
    const auto change =
        hn::Xor(hn::LoadU(code_tag, letters.target + x), hn::LoadU(code_tag, letters.query + x));
    return {hn::RebindMask(tag, hn::Eq(change, hn::Zero(code_tag))),
            hn::RebindMask(tag, hn::Eq(change, hn::Set(code_tag, 2))),
            hn::RebindMask(tag, hn::Gt(change, hn::Set(code_tag, 3))), load(letters.rarity + x)};
}

using States = std::array<Vector, hmm_states>;

HWY_INLINE void store(const States& states, Mask alive, StateRow row, int x) {
#pragma GCC unroll 8
    for (int state = 0; state < hmm_states; ++state)
        hn::StoreU(hn::IfThenElseZero(alive, states[state]), tag, row.of(state) + x);
}

/// A cell's neighbours lie at its own target position and the one before.
float step_forward(const HmmWeights& model, const HmmStep& given) {
    const HmmWeights weights = model;  // copies, which the stores cannot alias
    const HmmStep step = given;
    Vector highest = all(0);
    for (int x = 0; x < step.width; x += lanes) {
        const Pairs pairs = pairs_at(step.letters, x);
        const Vector hub_before = load(step.far.of(hub_state) + x - 1);
        States to;
        to[conserved_state] =
            pairs.odds(weights.conserved) * (hub_before * all(weights.enter_conserved * step.far_scale) +
                                             load(step.far.of(conserved_state) + x - 1) *
                                                 all((1 - weights.leave_conserved) * step.far_scale));
        Vector hub =
            pairs.odds(weights.neutral) * (hub_before * all(weights.enter_neutral * step.far_scale)) +
            to[conserved_state] * all(weights.leave_conserved);
#pragma GCC unroll 4
        for (int k = 0; k < gap_classes; ++k) {
            const Vector open = all(weights.open[k] * step.near_scale);
            const Vector extend = all((1 - weights.close[k]) * step.near_scale);
            const int across = target_only_state(k);
            const int down = query_only_state(k);
            to[across] =
                load(step.near.of(hub_state) + x - 1) * open + load(step.near.of(across) + x - 1) * extend;
            to[down] = load(step.near.of(hub_state) + x) * open + load(step.near.of(down) + x) * extend;
            hub = hub + (to[across] + to[down]) * all(weights.close[k]);
        }
        to[hub_state] = hub;
        const Mask alive = hn::And(hn::Gt(hub, all(forward_floor)), hn::FirstN(tag, step.width - x));
        store(to, alive, step.row, x);
        highest = hn::Max(highest, hn::IfThenElseZero(alive, hub));
    }
    return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

/// A cell's neighbours lie at its own target position and the one after.
template <class Results>
HWY_INLINE float step_backward(const HmmWeights weights, const HmmStep step, const ForwardView forward,
                               Results& results) {
    Vector highest = all(0);
    for (int x = 0; x < step.width; x += lanes) {
        const Pairs pairs = pairs_at(step.letters, x);
        const Vector by_neutral = pairs.odds(weights.neutral) * (load(step.far.of(hub_state) + x + 1) *
                                                                 all(weights.enter_neutral * step.far_scale));
        const Vector by_conserved = pairs.odds(weights.conserved) *
                                    (load(step.far.of(conserved_state) + x + 1) * all(step.far_scale));
        const Vector by_entering = by_conserved * all(weights.enter_conserved);
        const Vector by_staying = by_conserved * all(1 - weights.leave_conserved);
        Vector hub = by_neutral + by_entering;
        std::array<Vector, gap_classes> by_opening;
#pragma GCC unroll 4
        for (int k = 0; k < gap_classes; ++k) {
            by_opening[k] = (load(step.near.of(target_only_state(k)) + x + 1) +
                             load(step.near.of(query_only_state(k)) + x)) *
                            all(weights.open[k] * step.near_scale);
            hub = hub + by_opening[k];
        }
        States from;
        from[hub_state] = hub;
        from[conserved_state] = hub * all(weights.leave_conserved) + by_staying;

        const Mask inside = hn::FirstN(tag, step.width - x);
        const auto reached = [&](int state) HWY_ATTR {
            return hn::IfThenElseZero(inside, load(forward.row.of(state) + x));
        };
        const Vector at_hub = reached(hub_state);
        const Vector staying = reached(conserved_state) * by_staying;
        Vector occupancy = at_hub * hub + staying;
#pragma GCC unroll 4
        for (int k = 0; k < gap_classes; ++k) {
            const Vector closing = hub * all(weights.close[k]);
            const Vector extend = all((1 - weights.close[k]) * step.near_scale);
            const int across = target_only_state(k);
            const int down = query_only_state(k);
            from[across] = closing + load(step.near.of(across) + x + 1) * extend;
            from[down] = closing + load(step.near.of(down) + x) * extend;
            const Vector in_gap = reached(across) * from[across] + reached(down) * from[down];
            occupancy = occupancy + in_gap;
            if constexpr (std::is_same_v<Results, LaneSums>) {
                add_to(&results.gaps[k][x % hmm_lanes], at_hub * by_opening[k]);
                add_to(&results.gap_bases[k][x % hmm_lanes], in_gap);
            }
        }
        hn::StoreU(occupancy, tag, forward.occupancy + x);
        store(from, hn::Gt(occupancy, all(min_occupancy)), step.row, x);

        const Vector neutral = at_hub * by_neutral;
        const Vector entering = at_hub * by_entering;
        const Vector conserved = entering + staying;
        if constexpr (std::is_same_v<Results, LaneSums>) {
            pairs.tally(neutral, results.neutral, x % hmm_lanes);
            pairs.tally(conserved, results.conserved, x % hmm_lanes);
            add_to(&results.conserved_blocks[x % hmm_lanes], entering);
        } else {
            const Vector paired = neutral + conserved;
            hn::StoreU(paired, tag, results.of_cell + x);
            add_to(results.target_sum + x, paired);
            add_to(results.query_sum + x, paired);
            add_to(results.conserved_sum + x, conserved);
            highest = hn::Max(highest, paired);
        }
    }
    return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

void count_backward(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                    LaneSums& sums) {
    step_backward(weights, step, forward, sums);
}

float decode_backward(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                      PairChances chances) {
    return step_backward(weights, step, forward, chances);
}

}  // namespace
}  // namespace orthoweave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthoweave {
namespace {

HmmWeights::Odds single_precision(const PairOdds& odds) {
    return {static_cast<float>(odds.transversion), static_cast<float>(odds.transition),
            static_cast<float>(odds.kept)};
}

}  // namespace

HmmWeights::HmmWeights(const PairHmm& model)
    : neutral(single_precision(model.neutral.odds(model.gc_share))),
      conserved(single_precision(model.conserved.odds(model.gc_share))),
      enter_neutral(static_cast<float>(model.enter_neutral())),
      enter_conserved(static_cast<float>(model.enter_conserved)),
      leave_conserved(static_cast<float>(model.leave_conserved)) {
    for (int k = 0; k < gap_classes; ++k) {
        open[k] = static_cast<float>(model.gaps[k].open);
        close[k] = static_cast<float>(model.gaps[k].close);
    }
}

float forward_step(const HmmWeights& weights, const HmmStep& step) {
    return ORTHOWEAVE_DISPATCH(step_forward)(weights, step);
}

void backward_step(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                   LaneSums& sums) {
    ORTHOWEAVE_DISPATCH(count_backward)(weights, step, forward, sums);
}

float backward_step(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                    const PairChances& chances) {
    return ORTHOWEAVE_DISPATCH(decode_backward)(weights, step, forward, chances);
}

}  // namespace orthoweave
#endif
