#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/gc_map.hpp"

#include <vector>

namespace orthoweave {

/// Scores each column by the G+C class at its target base, and by its neighbour, where the scoring has these.
class RefinedScorer {
public:
    RefinedScorer(const Scoring& scoring, const Genome& target);

    Score score(const Alignment& alignment, const SpanLetters& letters) const;
    /// As `maximal_pieces`.
    std::vector<Alignment> pieces(const Alignment& alignment, const SpanLetters& letters,
                                  Score min_score) const;

private:
    std::vector<Score> column_scores(RecordId record, const Block& block, const SpanLetters& letters) const;

    AlignmentScorer overall_;
    MatrixChoice choice_;
    std::vector<LetterScores> by_class_;
};

}  // namespace orthoweave
