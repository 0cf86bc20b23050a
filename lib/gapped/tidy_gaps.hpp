#pragma once

#include "lib/core/alignment.hpp"
#include "lib/gapped/walls.hpp"

// Dynamic programming leaves a gap wherever it first meets the best score, which depends on the side that it
// came from. These give each gap one place, so that alignments of the same DNA agree.

namespace orthoweave {

/// Moves each gap as far left on the target as it goes at the same score, without touching a wall. No block
/// is used up, so the ends and the number of gaps stay. The letters are those under the blocks.
void move_gaps_left(std::span<Block> blocks, const SpanLetters& letters, const LetterScores& scores,
                    const Walls* walls = nullptr);

/// Pairs the runs of N that both sequences have at one place, which the path may have stepped round by two
/// gaps. It tells whether it changed anything, since the score then changes too.
bool pair_shared_unknowns(std::vector<Block>& blocks, const SpanLetters& letters,
                          const Walls* walls = nullptr);

}  // namespace orthoweave
