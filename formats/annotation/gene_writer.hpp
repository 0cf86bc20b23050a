#pragma once

#include "formats/annotation/gene_annotation.hpp"

namespace orthoweave {

struct GeneOutput {
    GeneFormat format = GeneFormat::gff3;
    bool all_copies = false;  // not just the best copy of each gene
    OutputFile& models;
    OutputFile* proteins = nullptr;  // FASTA, under the IDs of the models
};

/// Writes the transcripts that have a model, with the IDs and attributes of their sources. An ID that GFF3 or
/// GTF cannot have twice gets a number.
void write_projected_genes(const GeneAnnotation& source, std::span<const ProjectedGene> genes,
                           const Genome& query, const GeneOutput& output);

}  // namespace orthoweave
