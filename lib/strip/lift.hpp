#pragma once

#include <functional>

#include "lib/core/alignment.hpp"
#include "lib/core/intervals.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// Where a record lies in its original.
struct Origin {
    /// Bases that are still side by side there.
    struct Piece {
        Interval span;
        Position original_begin;
    };

    RecordId record = 0;
    Strand strand = Strand::forward;  // if reversed, there is one piece
    std::vector<Piece> pieces;        // in order, and covering the record
    IntervalSet masked;               // of the original: upper case there, and lower case here

    /// Of a record that is left when the cuts are taken out of its original.
    static Origin of_stripped(RecordId record, Position original_length, const IntervalSet& cuts);
};

/// One side of a lift. Both genomes may gain names as records come.
struct Lift {
    std::shared_ptr<const Genome> original;
    std::function<const Origin&(RecordId)> origin_of;  // empty if this side stays as it is
};

/// Gives alignments the coordinates of the originals. One that spans a cut is split there, and its pieces are
/// scored afresh. Unless both originals have bases, an alignment carries those that it had.
void lift_alignments(const GenomePair& genomes, const Lift& target, const Lift& query, const Scoring& scoring,
                     const Source<Alignment>& alignments, const Sink<Alignment>& sink);

}  // namespace orthoweave
