#pragma once

#include "lib/core/gene_model.hpp"
#include "lib/genes/exon_aligner.hpp"

// What the steps of projecting one transcript hand to each other. Positions count along the gene.

namespace orthoweave {

/// A transcript of the source, 5' end first.
struct SourceTranscript {
    /// If the annotation leaves the stop codon out of the coding part, as GTF does, it is added.
    SourceTranscript(const TranscriptModel& model, const GeneStrand& strand, const GeneticCode& code);

    std::vector<Interval> exons;
    std::vector<Interval> coding;
    std::vector<Position> offsets;  // of each coding piece in `bases`, and of their end
    Codes bases;                    // of the coding pieces, joined
    Position phase = 0;
    bool has_start = false;
    bool has_stop = false;
    int inner_stops = 0;  // as for selenocysteine

    std::size_t piece_at(Position offset) const;
    std::size_t exon_of(std::size_t piece) const;
};

/// A stretch of the query, and the index of the source's exon or coding piece that it comes from.
struct Piece {
    Interval span;
    std::size_t source = 0;
};

/// The coding exons as they were found, before the start and the stop are settled.
struct CodingDraft {
    std::vector<Piece> pieces;
    std::vector<CodonPair> pairs;     // offsets count in `SourceTranscript::bases`
    std::vector<CodingEvent> events;  // in order
    Position identical = 0;           // codons
    Position in_gap = 0;              // source bases
    bool has_first = false;           // the first coding exon is found, and its start is in no assembly gap
    bool has_last = false;
};

/// Finds each coding exon in the query. `may_search` allows looking where the chain aligns nothing.
CodingDraft place_coding_exons(const SourceTranscript& source, const Locus& locus, bool may_search,
                               const GeneticCode& code);

/// The exons round the coding pieces: their own untranslated parts, and the further exons whose splice
/// sites are still there.
std::vector<Piece> add_untranslated(const SourceTranscript& source, const CodingDraft& draft,
                                    const Locus& locus);

/// The exons of a transcript that does not code.
struct RnaDraft {
    std::vector<Piece> exons;
    std::vector<CodingEvent> events;  // `offset` is the index of the source's exon
    Position aligned = 0;
    Position identical = 0;
    Position in_gap = 0;
};
RnaDraft place_rna_exons(const SourceTranscript& source, const Locus& locus);

struct ReadingFrame {
    std::vector<Interval> coding;
    std::uint8_t phase = 0;
    bool has_start = false;
    bool has_stop = false;
    bool is_truncated = false;  // an end of the protein lost more than is spared
    std::string protein;
};

/// Settles the start and the stop. It updates the draft's events with what it finds and what it excuses, and
/// lengthens the outer exons if the coding part now goes past them. `spared_ends` is the share of the
/// protein, at each end, in which a frameshift or stop only moves that end.
ReadingFrame settle_reading_frame(const SourceTranscript& source, CodingDraft& draft,
                                  std::vector<Piece>& exons, const GeneStrand& query, double spared_ends,
                                  const GeneticCode& code);

}  // namespace orthoweave
