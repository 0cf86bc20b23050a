#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// How alike two genomes are, from the best alignments of some stretches of 2 kb. Stretches that do not align
/// at all are left out, so it does not matter how much of either genome is masked, is repeats, or has no
/// counterpart.
struct Likeness {
    double identity = 0;  // the median over the aligned bases
    /// That of whole stretches, with what does not align counted as chance would have it: the upper quartile.
    /// It tells distant genomes, where only islands align, whose own identity is as high as between two
    /// mammals.
    double stretch_identity = 0;

    /// near, medium or far
    std::string_view preset() const;
};

/// The genomes should be masked already.
Likeness sample_likeness(const GenomePair& genomes, const Context& context);

/// The name of the preset that suits a pair of genomes, masked or not.
std::string_view choose_preset(const GenomePair& genomes, const Context& context = {});

}  // namespace orthoweave
