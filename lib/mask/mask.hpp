#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// Where a genome's mask, its lower case, comes from.
enum class MaskMode {
    given,  // the file, as it is
    found,  // the same, but repeat-mask made that file, so the genome is known by its bases in either case
    automatic,  // the file where that is plausible, and more where repeats would swamp a search or align by
                // chance
    find,       // all the repeats that can be found, in place of the file's
    add,        // those and the file's
};

inline constexpr std::array<std::string_view, 5> mask_mode_names{"given", "found", "auto", "find", "add"};

/// Whether the mode can change a genome.
constexpr bool finds_repeats(MaskMode mode) { return mode != MaskMode::given && mode != MaskMode::found; }

struct MaskOptions {
    MaskMode mode = MaskMode::automatic;
    Position min_copies = 40;  // of an interspersed repeat
};

/// What masking did. All counts are of A, C, G and T alone.
struct MaskReport {
    Position bases = 0;
    Position given = 0;         // in lower case in the file
    Position kept = 0;          // of those
    Position tandem = 0;        // found, in simple and tandem repeats
    Position interspersed = 0;  // found, in transposons and satellites

    Position found() const { return tandem + interspersed; }
    Position masked() const { return kept + found(); }
    bool changed() const { return kept != given || found() > 0; }
};

struct MaskedGenome {
    std::shared_ptr<const Genome> genome;  // the same object if nothing has changed
    MaskReport report;
    // What was found, in order. No base is in both, or in the part of the file's mask that was kept.
    std::vector<Region> tandem;
    std::vector<Region> interspersed;
};

/// The mask depends on the genome and the options alone.
MaskedGenome mask_repeats(std::shared_ptr<const Genome> genome, const MaskOptions& options, int threads);

struct MaskedPair {
    GenomePair genomes;
    MaskReport target;
    MaskReport query;
};

/// Both may be one genome. One that is null, or has no bases, is left as it is.
MaskedPair mask_pair(const GenomePair& genomes, MaskMode mode, int threads);

}  // namespace orthoweave
