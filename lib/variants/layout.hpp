#pragma once

#include <set>

#include "lib/variants/assembly.hpp"
#include "lib/variants/evidence.hpp"
#include "lib/variants/strips.hpp"

namespace orthoweave::variants {

/// Pieces that share one fate: they are in place, inverted together, or moved together.
struct Group : Counterparts {
    LargeKind kind = LargeKind::syntenic;
    Strand frame = Strand::forward;  // the strand of the syntenic part of its query sequence
};

inline constexpr std::size_t no_group = SIZE_MAX;

struct Layout {
    std::vector<Group> groups;
    std::vector<std::size_t> group_of;  // for each piece; `no_group` if it only pairs two copies of a repeat
    std::vector<Seam> seams;            // within the groups
    std::set<RecordId> whole_queries;   // those that are taken for whole chromosomes
};

/// Explains the order of the one-to-one pieces by few and small events. Going from the smallest strip to the
/// largest, each is turned round if that puts it in line, and else taken out; its neighbours may then join.
/// A strip that was taken out is a translocation only if both genomes go on differently past its ends, so
/// contig ends, assembly gaps and the origin of a circle explain themselves.
///
/// It also tells the assemblies which of their stretches are aligned.
Layout lay_out(std::span<const Piece> pieces, const GenomePair& genomes, const Evidence& evidence,
               const CallOptions& options, AssemblyPair& assemblies);

}  // namespace orthoweave::variants
