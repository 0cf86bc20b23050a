#pragma once

#include "lib/core/gene_status.hpp"
#include "lib/genes/genetic_code.hpp"
#include "lib/genes/locus.hpp"

// Aligns the coding part of one exon to the query, codon by codon, between splice signals. Frameshifts, stops
// and broken splice sites are allowed at a moderate cost. So where the bases show that a gene is broken, the
// alignment says so, and does not go out of its way to find something that reads.

namespace orthoweave {

struct ExonEnd {
    enum class Kind : std::uint8_t {
        splice_site,
        codon,  // the start or the stop
        open,   // the source's coding part is incomplete here
    };
    Kind kind = Kind::splice_site;
    int source_bases = 0;              // of a splice site, by `site_bases`
    bool is_usual = true;              // the source's site is GT, GC or AG
    std::optional<Position> expected;  // where the chain puts this end in the query
};

struct CodingExon {
    Codes bases;
    Position head = 0;  // bases that finish a codon of the exon before
    ExonEnd begin;
    ExonEnd end;
    std::vector<Block> guide;  // what the chain aligns; `target` counts in `bases`

    Position codons() const { return (bases.size() - head) / 3; }
    Position tail() const { return (bases.size() - head) % 3; }
};

/// Something that happens at a base of the source's coding part, and at a position of the query.
struct CodingEvent {
    Finding::Kind kind;
    Position offset = 0;
    std::optional<Position> query;
    Position bases = 0;
};

struct CodonPair {
    Position offset = 0;
    Position query = 0;
};

struct ExonAlignment {
    Bits score = 0;
    std::vector<Interval> pieces;  // of the query: one, and one more for each new intron
    Interval kept;  // the source's bases, less an end that is unalignable or in an assembly gap
    std::vector<CodonPair> pairs;  // without those of unknown bases
    Position identical = 0;        // pairs of the same amino acid
    Position in_gap = 0;           // source bases that fall in an assembly gap
    std::vector<CodingEvent> events;

    Interval span() const { return {pieces.front().begin, pieces.back().end}; }
    bool is_broken() const;
};

/// Aligns near the exon's guide, which must not be empty, and within `limits` of the query.
std::optional<ExonAlignment> align_exon(const CodingExon& exon, const GeneStrand& query, Interval limits,
                                        const GeneticCode& code);

/// Looks all over a window for an exon that the chain does not align. It gives only a match that is too good
/// to be chance.
std::optional<ExonAlignment> search_exon(const CodingExon& exon, const GeneStrand& query, Interval window,
                                         const GeneticCode& code);

}  // namespace orthoweave
