#pragma once

#include "lib/core/alignment.hpp"

// How surprising an alignment is, in nats: one of x nats arises by chance about once in e^x cells of a dot
// plot.

namespace orthoweave {

/// How often each base occurs in the two sequences.
struct BaseCounts {
    std::array<double, 4> target{1, 1, 1, 1};
    std::array<double, 4> query{1, 1, 1, 1};

    void add(std::string_view target_letters, std::string_view query_letters);
    /// From an even sample of each genome.
    static BaseCounts of(const GenomePair& genomes);
};

/// What a unit of score is worth between unrelated sequences of this composition: Karlin and Altschul's
/// lambda, lowered for the freedom that gaps give. It is 0 where such sequences align from end to end.
double nats_per_score(const Scoring& scoring, const BaseCounts& counts);

/// The score of so many matches.
Score matches_worth(const Scoring& scoring, double count);

/// The same scores, with gaps made dearer if they are so cheap that alignments would run on by chance.
Scoring with_strict_gaps(Scoring scoring, const BaseCounts& counts);

/// Marks the letters that end a word which also ended shortly before, as those of tandem repeats do.
std::vector<bool> tandem_letters(std::string_view letters);

/// The evidence that an alignment is of orthologs. Tandem repeats and a biased composition count for little.
/// What is masked on both sides can count only so much, since any two copies of one family align well.
double evidence_of(std::span<const Block> blocks, const SpanLetters& letters, const AlignmentScorer& scorer);

}  // namespace orthoweave
