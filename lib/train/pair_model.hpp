#pragma once

#include "lib/method/parameters.hpp"
#include "lib/significance/evalue.hpp"
#include "lib/train/train.hpp"

namespace orthoweave {

/// What the alignments of two genomes look like: how often each pair of bases is aligned, and how gaps run.
struct PairModel {
    PairTable pairs{};       // they add up to 1
    double gap_opens = 0;    // the chance of a gap in one given sequence after a pair
    double gap_goes_on = 0;  // and that of one more base in a gap

    /// What to expect of distant genomes of these compositions, before anything has been aligned.
    static PairModel expected(const SearchSpace& space);
    /// From counts, to which `prior_pairs` pairs of the prior and their gaps are added.
    static PairModel fitted(PairTable counts, const GapCounts& gaps, const PairModel& prior);

    /// As if the genomes had drifted further apart, until this share of the pairs had lost all likeness.
    PairModel further_apart(double lost_share) const;
};

/// Turns models into scores and limits for one pair of genomes, in place of those of a given search.
///
/// The scale is HOXD70's: under these compositions, a gap-free score is as rare by chance as the same score
/// is under HOXD70 in ordinary DNA. So the thresholds of later stages keep their meaning. L is set by
/// simulation, so that chance reaches it as seldom as it reaches the given search's L in ordinary DNA.
class Calibration {
public:
    Calibration(const SearchSpace& space, Parameters base);

    /// None if no gap costs keep unrelated sequences from aligning.
    std::optional<Parameters> scores_of(const PairModel& model) const;

private:
    SearchSpace space_;
    Parameters base_;
    double chance_log_rate_ = 0;
    Position longest_gap_ = 0;  // that the Y-drop lets an alignment cross
};

}  // namespace orthoweave
