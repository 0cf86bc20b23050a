#pragma once

#include <set>

#include "lib/variants/assembly.hpp"
#include "lib/variants/one_to_one.hpp"

namespace orthoweave::variants {

/// Why a stretch of homology ends where it does.
enum class End {
    broken,    // both genomes go on, in different ways
    terminal,  // a chromosome ends here
    cut,       // a contig ends here, so the stretch may go on in truth
};

class EndJudge {
public:
    /// It tells the assemblies that these pieces are what is aligned.
    EndJudge(std::span<const Piece> pieces, AssemblyPair& assemblies);

    /// The side is the one in the target.
    End operator()(const Counterparts& stretch, Direction side) const;
    /// Whether both are whole chromosomes, and each is the counterpart of some other.
    bool are_strangers(Pairing pairing) const;
    const std::set<RecordId>& whole_queries() const { return whole_queries_; }

private:
    const AssemblyPair& assemblies_;
    // Two sequences that share most of their aligned bases are taken for whole chromosomes, and counterparts.
    std::map<RecordId, RecordId> whole_targets_;  // with their counterparts
    std::set<RecordId> whole_queries_;
};

}  // namespace orthoweave::variants
