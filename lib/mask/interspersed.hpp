#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

struct InterspersedRepeats {
    IntervalSet spans;  // in `Genome::joined`
    // Two measures of the work that they would make for a search.
    double base_pairs = 0;  // for each of their bases, its copies in abundant words, summed
    double copy_pairs = 0;  // roughly, the alignments of up to 1 kb between two copies
};

/// Finds the transposons and satellites among the unmasked bases, by their words.
///
/// A word is frequent if it occurs several times more than chance predicts, and abundant if it occurs
/// `min_copies` times more. A repeat is a stretch that frequent words cover, within 500 bases of abundant
/// ones. So an old copy of a large family is found by what it still shares with the others. A family of fewer
/// copies is left alone, however alike they are, except beside a transposon. All counts are taken for each of
/// `like_genomes`.
InterspersedRepeats find_interspersed_repeats(const Genome& genome, Position min_copies,
                                              Position like_genomes, int threads);

}  // namespace orthoweave
