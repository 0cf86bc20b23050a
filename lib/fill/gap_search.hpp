#pragma once

#include "lib/fill/gap_plot.hpp"

namespace orthoweave {

/// A stretch of the target that another chain holds. A much weaker alignment must not break into it.
struct Claim {
    Interval target;
    Score min_score;  // of an alignment that may
};

/// The local alignments of an area, in no order, from a search whose seeds and thresholds suit its size. The
/// mask is lifted.
std::vector<Alignment> search_area(const GapPlot& plot, const Rectangle& area, const Scoring& scoring,
                                   double min_hsp_evidence);

/// An area to fill. An alignment ends at each of its corners, unless that is open.
struct Opening {
    Rectangle area;
    bool open_start = false;
    bool open_end = false;
    bool start_is_spent = false;  // extending that corner has been tried
    bool end_is_spent = false;

    /// The part between two points. A corner that it shares stays as it is.
    Opening part(Point from, Point to) const {
        const bool same_start = from == first_corner(area);
        const bool same_end = to == last_corner(area);
        return {area_between(from, to), open_start && same_start, open_end && same_end,
                start_is_spent && same_start, end_is_spent && same_end};
    }
};

/// Finds what aligns between two alignments that are taken to be orthologous.
///
/// The nearer an alignment lies to one that is known, the fewer places it could have arisen in by chance, and
/// the less evidence it needs. So the search works inwards: it extends the two ends, seeds what is left,
/// keeps the colinear finds that are significant where they lie, and starts again in each smaller area
/// between them.
class GapSearch {
public:
    /// `min_evidence` is in nats beyond what the best chance alignment in the same place would have.
    GapSearch(const Scoring& scoring, double min_evidence);

    /// Aligns an area of the letters as if the cuts were not there, and with no regard to case.
    std::vector<Block> fill(const SpanLetters& letters, Opening opening, const Cuts& cuts,
                            std::span<const Claim> claims) const;

    const AlignmentScorer& scorer() const { return scorer_; }
    double min_evidence() const { return min_evidence_; }

private:
    class Run;

    AlignmentScorer scorer_;
    double min_evidence_;
};

}  // namespace orthoweave
