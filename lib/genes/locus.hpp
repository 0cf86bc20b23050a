#pragma once

#include "lib/splice/model.hpp"

// A gene's place in both genomes, seen along the gene. Within lib/genes every position counts in the
// direction of transcription, so that no rule has to be written once for each strand.

namespace orthoweave {

/// The base codes of a stretch of sequence, found by their positions in the sequence.
struct Stretch {
    Position origin = 0;
    Codes codes;

    const std::uint8_t* at(Position position) const { return codes.at(position - origin); }
};

/// One strand of a sequence. Past its ends a linear one reads as N, and a circular one goes round again.
class GeneStrand {
public:
    GeneStrand(const Genome& genome, RecordId record, Strand strand, bool circular)
        : view_(genome.view(record, strand)), circular_(circular) {}

    Strand strand() const { return view_.strand(); }
    /// From this strand to the forward one, or back.
    Interval flipped(Interval span) const { return on_strand(span, strand(), view_.length()); }
    /// The positions that hold bases.
    Interval bounds() const {
        return circular_ ? Interval{-max_position, max_position} : Interval{0, view_.length()};
    }

    void append_to(Codes& codes, Interval span) const;
    Stretch stretch(Interval span) const;
    /// The first place in the span where the assembly has a run of N, or has ended.
    std::optional<Position> find_gap(Interval span) const;

private:
    SequenceView view_;
    bool circular_;
};

struct Locus {
    GeneStrand source;
    GeneStrand query;
    std::vector<Block> guide;  // what the chain aligns in and round the gene; `target` is in the source

    /// The query's side of the place before a source base, if the chain aligns the base on either side of it.
    /// `prefer` says which of the two counts first.
    std::optional<Position> boundary(Position position, Direction prefer) const;
    /// The stretches of both genomes between the nearest blocks before and after an unaligned span. Where the
    /// chain has ended, the query's stretch reaches as far as the span might lie.
    struct Hole {
        Rectangle between;
        bool is_enclosed = false;
    };
    Hole hole_round(Interval span) const;
};

/// `blocks` are those of a chain with this pairing, and `strand` is the gene's in the target.
Locus make_locus(const GenomePair& genomes, Pairing pairing, std::vector<Block> blocks, Strand strand,
                 bool circular);

enum class Site : std::uint8_t { donor, acceptor };

/// The two bases at the end of an intron, as one number. `at` is as for `donor_score` and `acceptor_score`.
inline int site_bases(Site site, const std::uint8_t* at) {
    return site == Site::donor ? at[0] * 8 + at[1] : at[-2] * 8 + at[-1];
}
inline bool is_usual_site(Site site, const std::uint8_t* at) {
    return site == Site::donor ? starts_with_gt_or_gc(at) : follows_ag(at);
}
inline bool is_unknown_site(Site site, const std::uint8_t* at) { return (site_bases(site, at) & 044) != 0; }
inline Bits site_score(Site site, const std::uint8_t* at) {
    return site == Site::donor ? donor_score(at) : acceptor_score(at);
}

}  // namespace orthoweave
