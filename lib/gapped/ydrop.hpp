#pragma once

#include <memory>

#include "lib/core/alignment.hpp"
#include "lib/gapped/walls.hpp"

namespace orthoweave {

/// Where one extension starts, and what it must keep within.
struct ExtensionTask {
    SequencePair sequences;
    Point origin;
    Direction direction = Direction::right;
    Rectangle bounds;
    const Walls* walls = nullptr;
    std::size_t wall_count = 0;  // paths added later are ignored
    bool to_bounds = false;      // if a live path reaches a bound, end there and not at the best score
};

/// A box of the dot plot that is square to its diagonals.
struct DiagonalBox {
    Interval diagonals;
    Interval antidiagonals;

    static DiagonalBox around(Point vertex) {
        return {{vertex.diagonal(), vertex.diagonal() + 1},
                {vertex.antidiagonal(), vertex.antidiagonal() + 1}};
    }
    void include(const DiagonalBox& other) {
        *this = {hull(diagonals, other.diagonals), hull(antidiagonals, other.antidiagonals)};
    }
    bool overlaps(const DiagonalBox& other) const {
        return diagonals.overlaps(other.diagonals) && antidiagonals.overlaps(other.antidiagonals);
    }
};

struct GappedExtension {
    Score score = 0;
    std::vector<Block> blocks;  // in the sequences' order; none if no path scores 0 or more
    DiagonalBox explored;       // a wall outside it could not have changed the result
};

/// Where the best score rises by more than `gain` in 32 antidiagonals, a path that lags it by more than
/// `drop` has next to no future, and is dropped then.
struct SteepClimb {
    SteepClimb(const Scoring& scoring, Score y_drop)
        : gain(8 * scoring.matrix[1][1]),
          drop(static_cast<std::int32_t>(std::min(y_drop, std::max(y_drop / 4, scoring.gap_cost(60))))) {}

    Score gain;
    std::int32_t drop;
};

/// After a steep climb that ends at the best score, a sweep follows that one diagonal if it is nearly
/// perfect, and free of walls, for so many sweeps that all other paths would fall out of the narrow drop.
struct Glide {
    Glide(const Scoring& scoring, Score y_drop);

    Score gain;  // each of those sweeps must gain more, so no detour through two gaps could pay
    Position sweeps;
};

/// Affine dynamic programming outwards from one vertex, to the best-scoring vertex that it reaches. A vertex
/// dies if it is more than the drop below the best score so far, which is brought up to date every 32
/// antidiagonals.
///
/// Ties go as in lastz: substitution before deletion before insertion, extending a gap before opening one,
/// and the later of two ends. One extender serves one thread.
class YDropExtender {
public:
    /// Past this many bytes of checkpoints, the older ones are dropped and computed again for the traceback.
    static constexpr std::size_t default_trace_budget = std::size_t{64} << 20;

    YDropExtender(const Scoring& scoring, Score y_drop, std::size_t trace_budget = default_trace_budget);
    YDropExtender(YDropExtender&&) noexcept;
    ~YDropExtender();

    GappedExtension extend(const ExtensionTask& task);

private:
    struct Engine;
    std::unique_ptr<Engine> engine_;
};

}  // namespace orthoweave
