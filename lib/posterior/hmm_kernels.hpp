#pragma once

#include "lib/posterior/pair_hmm.hpp"

#include <array>
#include <cstdint>

// One anti-diagonal of the forward or the backward algorithm. Every pointer is to the entry for the first
// cell, and may be read, or written with zeros, up to `hmm_lanes` past the last. No instruction set rounds
// differently.

namespace orthoweave {

inline constexpr int hmm_lanes = 16;

/// The hub, the conserved state, and a gap in the query and in the target for each class.
inline constexpr int hmm_states = 2 + 2 * gap_classes;
inline constexpr int hub_state = 0;
inline constexpr int conserved_state = 1;
constexpr int target_only_state(int gap_class) { return 2 + 2 * gap_class; }
constexpr int query_only_state(int gap_class) { return 3 + 2 * gap_class; }

/// Forward values are scaled to stay near the first, and dropped below the second.
inline constexpr float forward_top = 0x1p40F;
inline constexpr float forward_floor = 0x1p-70F;
/// The backward pass drops a cell that is less probable.
inline constexpr float min_occupancy = 1e-9F;

struct StateRow {
    float* values = nullptr;
    std::ptrdiff_t stride = 0;

    float* of(int state) const { return values + state * stride; }
};

/// Plain bases have their `base_code`. Any other letter has 4 in the target and 8 in the query.
struct HmmLetters {
    const std::int32_t* target;
    const std::int32_t* query;
    const float* rarity;  // of the target's base: one over its frequency
};

struct HmmWeights {
    struct Odds {
        float transversion;
        float transition;
        float kept;
    };

    explicit HmmWeights(const PairHmm& model);

    Odds neutral;
    Odds conserved;
    float enter_neutral;
    float enter_conserved;
    float leave_conserved;
    std::array<float, gap_classes> open{};
    std::array<float, gap_classes> close{};
};

struct HmmStep {
    int width;
    HmmLetters letters;  // of the pair between the cell and its neighbour in `far`
    StateRow row;        // to be filled
    StateRow near;       // the next anti-diagonal on the side that is done, at the same target position
    StateRow far;        // and the one beyond it
    float near_scale;
    float far_scale;
};

/// For a backward step: the forward values of its row, and room for the probability of each cell.
struct ForwardView {
    StateRow row;
    float* occupancy;
};

/// Each sum is kept in parts, by the cell's place modulo `hmm_lanes`.
struct LaneSums {
    using Parts = std::array<float, hmm_lanes>;

    std::array<Parts, 4> neutral;  // in the order of `PairCounts`
    std::array<Parts, 4> conserved;
    Parts conserved_blocks;
    std::array<Parts, gap_classes> gaps;
    std::array<Parts, gap_classes> gap_bases;
};

/// The chance that the bases after each cell are a pair.
struct PairChances {
    float* of_cell;
    float* target_sum;
    float* query_sum;
    float* conserved_sum;  // by target base
};

/// Gives the highest value of the hub.
float forward_step(const HmmWeights& weights, const HmmStep& step);
void backward_step(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                   LaneSums& sums);
/// Gives the highest chance.
float backward_step(const HmmWeights& weights, const HmmStep& step, const ForwardView& forward,
                    const PairChances& chances);

}  // namespace orthoweave
