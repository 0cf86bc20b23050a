#pragma once

#include "lib/core/band.hpp"
#include "lib/posterior/hmm_kernels.hpp"

#include <cstdint>
#include <string_view>
#include <vector>

namespace orthoweave {

struct LikelyPair {
    std::int32_t target;
    std::int32_t query;
    float chance;
};

struct Posteriors {
    static constexpr float min_listed = 0.004F;

    std::vector<LikelyPair> pairs;     // by falling anti-diagonal
    std::vector<float> target_paired;  // the chance of each base to have any partner
    std::vector<float> query_paired;
    std::vector<float> target_conserved;
    double log_odds = 0;
};

/// How an extension chooses its cells and its end, all in nats.
struct ReachLimits {
    double drop;          // it stops where an anti-diagonal's best cell is this far below the best so far
    double width;         // it leaves the cells this far below the best of their anti-diagonal
    double corner_bonus;  // for ending at the far corner
};

/// The cell with the best odds, summed over the paths from the origin.
struct Reach {
    Point end;
    double log_odds = 0;
    std::vector<Interval> cells;  // the target positions that lead to it, by anti-diagonal
};

/// Sums over the paths from corner to corner of a band. It keeps a checkpoint every so many anti-diagonals,
/// and computes those between again on the way back.
class ForwardBackward {
public:
    /// The letters must be fewer than 2^31.
    ForwardBackward(std::string_view target, std::string_view query, const Band& band, double gc_share);
    /// With the target positions on each anti-diagonal, and one over the frequency of each target base.
    ForwardBackward(std::string_view target, std::string_view query, std::vector<Interval> band,
                    std::span<const float> rarities);

    /// Sums over the paths from the origin to wherever they lead, with no regard to the band.
    Reach best_reach(const PairHmm& model, const ReachLimits& limits) const;

    /// Each pass leaves the next only the surroundings of the cells that it found probable.
    HmmCounts expected_counts(const PairHmm& model);
    Posteriors posteriors(const PairHmm& model);
    /// The mean number of cells on an anti-diagonal that the next pass may visit.
    double width() const {
        return static_cast<double>(total_length(allowed_)) / static_cast<double>(allowed_.size());
    }

private:
    struct ForwardPass;

    ForwardPass go_forward(const HmmWeights& weights) const;
    template <class Step>
    double sweep(const HmmWeights& weights, const Step& step_back);
    void narrow_to(std::vector<Interval> probable);
    /// From the pair that follows a cell.
    HmmLetters letters_at(Position antidiagonal, Position target) const;

    Point lengths_;
    std::vector<std::int32_t> target_;  // each with a margin at both ends
    std::vector<std::int32_t> reversed_query_;
    std::vector<float> rarity_;
    std::vector<Interval> band_;  // target positions by anti-diagonal
    std::vector<Interval> allowed_;
};

}  // namespace orthoweave
