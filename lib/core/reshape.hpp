#pragma once

#include <functional>

#include "lib/core/alignment.hpp"

// Parts of an alignment, and the same alignment seen from another side.

namespace orthoweave {

/// The aligned pairs whose target base lies in the span. There may be none.
std::vector<Block> clip_to_target(std::span<const Block> blocks, Interval span);

/// Some blocks of an alignment as an alignment of their own, with its score.
Alignment piece_of(const Alignment& whole, std::vector<Block> blocks, const AlignmentScorer& scorer,
                   const SpanLetters& letters);

/// The score of each pair of a block.
using ColumnScorer = std::function<std::vector<Score>(const Block&)>;

/// The pieces that score at least `min_score`, and that no trimming or lengthening would improve: the maximal
/// scoring subsequences of Ruzzo and Tompa (1999), with a gap as one item.
std::vector<Alignment> maximal_pieces(const Alignment& alignment, const AlignmentScorer& scorer,
                                      const SpanLetters& letters, Score min_score);
/// With the score of each aligned pair given, and only the gap costs taken from the scorer.
std::vector<Alignment> maximal_pieces(const Alignment& alignment, const AlignmentScorer& scorer,
                                      const ColumnScorer& columns_of, Score min_score);

/// The pieces between the gaps that are longer than `max_gap`, or in both sequences at once, each with its
/// score. An alignment with no such gap stays as it is.
std::vector<Alignment> split_at_gaps(Alignment alignment, Position max_gap, const AlignmentScorer& scorer,
                                     const GenomePair& genomes);

/// Counts both sequences along their other strands. The pairing is left as it is.
void mirror(Alignment& alignment, Point lengths);

/// With the roles of target and query exchanged. The minus strand needs the lengths of both records.
Alignment swapped(Alignment alignment, const GenomePair& genomes);
Scoring swapped(Scoring scoring);

}  // namespace orthoweave
