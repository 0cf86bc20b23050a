#pragma once

#include "lib/seed/seed.hpp"

namespace orthoweave {

/// The letters are those of the original sim4.
struct SpliceOptions {
    bool cross_species = false;
    int word = 0;                     // W; 0 for 12, or more in a large genome
    Position step = 0;                // between the genome's words; 0 to follow its size
    Score x_drop = 12;                // X
    Score min_hsp_score = 16;         // K
    Score min_second_score = 8;       // C: of an HSP from the 8-mer search
    Position exon_diagonals = 10;     // D: HSPs so close belong to one exon
    Score hsp_weight = 500;           // H: more makes introns cheaper in a chain
    Strands strands = Strands::both;  // R
    bool accurate = false;            // N: take short exons on less evidence
    bool trims_tails = false;         // P: even where the genome has the As
    Interval intron_lengths{20, 1'000'001};

    int loci = 1;             // the most to report for a transcript
    double min_coverage = 0;  // of the transcript without its tails
    double min_identity = 0;  // of the columns in exons
};

}  // namespace orthoweave
