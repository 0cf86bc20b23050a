#pragma once

#include <array>

#include <vector>

namespace orthoweave {

/// Short, medium and long: three geometric lengths mix into a heavy tail.
inline constexpr int gap_classes = 3;

/// The odds of a pair of bases, against that of two unrelated ones.
struct PairOdds {
    double transversion;
    double transition;
    double kept;  // a match has the odds of a transition, plus this over the frequency of its base
};

/// The shares of aligned pairs that differ.
struct Substitutions {
    double transitions = 0;
    double transversions = 0;

    /// Those of HKY85, and never further apart than unrelated bases are.
    PairOdds odds(double gc_share) const;
};

struct GapClass {
    double open;   // at the hub, in each sequence
    double close;  // after each base
};

struct PairCounts {
    double matches = 0;
    double transitions = 0;
    double transversions = 0;
    double ambiguous = 0;

    double total() const { return matches + transitions + transversions + ambiguous; }
};

/// How often a path is expected to use each part of the model.
struct HmmCounts {
    PairCounts neutral;
    PairCounts conserved;
    double conserved_blocks = 0;
    std::array<double, gap_classes> gaps{};
    std::array<double, gap_classes> gap_bases{};  // but for one that ends the path
    double log_odds = 0;                          // of the sequences, summed over the paths

    HmmCounts& operator+=(const HmmCounts& other);
};

/// A silent hub leads to one neutral pair, a run of conserved pairs, or a gap, and each of them back to it.
/// The defaults are the prior, and where fitting starts.
struct PairHmm {
    double gc_share = 0.5;
    Substitutions neutral{0.22, 0.28};
    Substitutions conserved{0.07, 0.07};
    double enter_conserved = 0.012;
    double leave_conserved = 0.045;
    std::array<GapClass, gap_classes> gaps{{{0.02, 0.5}, {0.005, 0.06}, {0.0001, 0.003}}};

    double enter_neutral() const;

    /// The most probable model, given the counts and the prior.
    static PairHmm fitted(const HmmCounts& counts, double gc_share);
    /// Where fitting starts if the sequences have next to no anchors.
    static PairHmm distant(double gc_share);
};

/// Lengthens the steps of expectation maximisation: each parameter's for as long as it keeps its direction.
class StepLengthener {
public:
    PairHmm operator()(PairHmm from, PairHmm to);

private:
    std::vector<double> factors_;  // negative if the last step went down
};

}  // namespace orthoweave
