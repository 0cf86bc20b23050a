#pragma once

#include "lib/core/gene_model.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

/// The part of a chain that lies round a gene.
struct GeneChain {
    Pairing pairing;
    std::string id;
    std::vector<Block> blocks;
};

struct Orthologs {
    /// The best first. If no chain holds an ortholog, this is the one that shows where it would lie, if any.
    std::vector<GeneChain> chains;
    bool holds_gene = false;  // the first chain aligns some of the gene, and does not just pass by
    bool is_shared = false;   // the best also belongs to another place in the target
    /// The best match that was turned down as a retro-copy or a paralog.
    std::optional<Finding> look_alike;
};

/// Tells a gene's orthologs from its other matches. Selection keeps the exons of all copies alike, but only
/// an ortholog also shares the introns and the flanks.
class OrthologFinder {
public:
    explicit OrthologFinder(const Liftover& chains);

    /// `chains` are those of the constructor, or their unrolled form for a circular sequence.
    Orthologs find(const GeneModel& gene, RecordId record, const Liftover& chains) const;

private:
    Liftover from_query_;
};

}  // namespace orthoweave
