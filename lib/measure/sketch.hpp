#pragma once

#include "lib/core/alignment.hpp"

// Any number of alignments, reduced to what a picture that can be zoomed has room for.

namespace orthoweave {

/// A gap-free block, or several neighbouring ones pooled. Query positions count along the aligned strand.
struct Piece {
    Rectangle area;
    Position pairs = 0;    // without those that have an ambiguous letter
    Position matches = 0;  // 0 if the alignment came without its letters
};

/// What a sketch keeps of one alignment.
struct Outline {
    Pairing pairing;
    Score score = 0;
    Position pairs = 0;
    std::optional<Position> matches;
    std::optional<double> evalue;
    std::vector<Piece> pieces;
    bool pieces_have_matches = false;
    /// Whether most of it lies on target bases that no stronger alignment has.
    bool is_best = false;
    /// How many places back the outline lies that this one continues in both genomes; 0 if there is none.
    int follows = 0;

    Interval target_span() const { return hull(pieces.front().area.target, pieces.back().area.target); }
    Interval query_span() const { return hull(pieces.front().area.query, pieces.back().area.query); }
};

struct Sketch {
    /// Names and lengths only. A length that the input does not give is the furthest end of an alignment. The
    /// minus strand of such a query record cannot be turned round, so it is a record of its own.
    Genome target;
    Genome query;
    bool has_unturned_strands = false;
    std::vector<Outline> outlines;  // in the order of the target
    Position offered = 0;           // all the alignments, with those that had to be left out
    Position grain = 0;             // blocks were pooled into pieces of up to this many bases
};

struct SketchLimits {
    std::size_t outlines = 500'000;
    std::size_t pieces = 1'000'000;  // no fewer than the outlines
};

/// Keeps the longest alignments, and pools their blocks as far as the limits call for. Its memory is bounded
/// by the limits, whatever the input.
class Sketcher {
public:
    explicit Sketcher(SketchLimits limits = {}) : limits_(limits) {}

    void add(const Alignment& alignment, const GenomePair& genomes);
    /// Records keep their order if their genome is complete, and otherwise take that of their names.
    Sketch finish(const GenomePair& genomes) &&;

private:
    /// Longer alignments have a higher rank. A hash breaks ties, so that no chromosome is favoured.
    using Rank = std::pair<Position, std::uint64_t>;
    static Rank rank_of(Position pairs, Pairing pairing, Point begin);

    void shrink_to_limits();

    SketchLimits limits_;
    Sketch sketch_;
    std::size_t pieces_ = 0;
    Rank lowest_kept_{0, 0};
};

}  // namespace orthoweave
