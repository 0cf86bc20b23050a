#pragma once

#include "lib/core/gene_model.hpp"
#include "lib/core/stage.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

struct GeneOptions {
    int genetic_code = 1;  // NCBI's number of the table
    /// A frameshift or stop within this share of the protein, at either end, only moves that end.
    double spared_ends = 0.1;
};

/// How well the annotation fits the target. Many misfits point to another assembly or genetic code.
struct SourceFit {
    std::size_t on_unknown_sequences = 0;  // genes, as is the next
    std::size_t past_the_end = 0;
    std::size_t coding = 0;  // transcripts, as is the next
    std::size_t with_inner_stops = 0;
};

struct GeneProjection {
    std::vector<ProjectedGene> genes;  // one for each of the source's
    SourceFit fit;
};

/// Carries genes from the target of the chains to their query, and judges what became of each transcript.
/// Both genomes need their bases. liftgenes(1) describes the method.
GeneProjection project_genes(std::span<const GeneModel> genes, const Liftover& chains,
                             const GeneOptions& options, const Context& context);

}  // namespace orthoweave
