#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/core/genome.hpp"

// A known variant on its way from one genome to another.

namespace orthoweave {

/// A place in a genome, and the alleles that are known there.
struct Site {
    RecordId record = 0;
    Position begin = 0;
    std::vector<std::string> alleles;  // in upper case, with the genome's own first
    /// For a variant that is named and not spelt out, such as an inversion: how many bases it affects after
    /// the one at `begin`, which is then the only allele.
    std::optional<Position> extent{};
    /// An earlier lift added the first allele and no sample has it, so it may go once it is not the genome's.
    bool first_is_unused = false;

    bool operator==(const Site&) const = default;
};

/// For each allele of a lifted site, its number in the old one; none for an allele that was added.
using AlleleSources = std::vector<std::optional<std::size_t>>;

struct LiftedSite {
    Site site;
    Strand strand = Strand::forward;
    AlleleSources sources;
};

/// Why a variant has no place in the new genome.
enum class LiftFault {
    unknown_sequence,
    deleted,
    split,
    duplicated,
    wrong_reference,
    ambiguous_bases,
    needs_old_genome,
    irreversible,
    breakend,
    reference_block,
    bad_alleles,
    bad_field,
};

struct SiteImages {
    std::vector<LiftedSite> sites;
    LiftFault fault = LiftFault::deleted;  // if there is none
};

}  // namespace orthoweave
