#pragma once

#include "lib/core/gene_status.hpp"
#include "lib/core/intervals.hpp"

// Gene models in enough detail to be carried to another genome, apart from their names and attributes.

namespace orthoweave {

struct TranscriptModel {
    Strand strand = Strand::forward;
    IntervalSet exons;             // at least one
    std::vector<Interval> coding;  // in order, within the exons; at a ribosomal slip two may overlap
    std::uint8_t phase = 0;        // bases from the 5' end of the coding part to its first whole codon
    bool trans_spliced = false;    // it has further parts on the other strand, which are left out

    Interval span() const { return {exons.front().begin, exons.back().end}; }
};

struct GeneModel {
    std::string sequence;
    bool circular = false;                     // its sequence is, so it may end past the end
    std::vector<TranscriptModel> transcripts;  // at least one
};

/// A transcript as it is in another genome.
struct ProjectedTranscript {
    Verdict verdict = Verdict::lost;
    double coverage = 0;
    double identity = 0;
    std::vector<Finding> evidence;

    std::optional<TranscriptModel> model;     // none if too little of it was found
    std::vector<std::size_t> exon_sources;    // for each exon of the model, the source's exon
    std::vector<std::size_t> coding_sources;  // for each coding piece, the source's
    bool has_start = false;                   // the coding part opens with a start codon
    bool has_stop = false;                    // it closes with a stop codon, which it includes
    std::string protein;
};

/// One place of a gene in another genome.
struct GeneCopy {
    std::string sequence;                          // empty if no chain lies near the gene
    std::string chain;                             // its ID
    std::vector<ProjectedTranscript> transcripts;  // one for each of the source's
};

struct ProjectedGene {
    Orthology orthology = Orthology::none;
    std::vector<GeneCopy> copies;  // at least one, the best first
    bool circular = false;
};

}  // namespace orthoweave
