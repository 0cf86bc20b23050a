#pragma once

#include "lib/variants/one_to_one.hpp"

namespace orthoweave::variants {

/// The aligned bases of a stretch, by what they are worth as evidence. Each count includes the next.
struct Support {
    Position aligned = 0;
    Position similar = 0;  // in pieces that are not too diverged
    Position unique = 0;   // and that lie in no repeat of either genome

    Support& operator+=(const Support& other) {
        aligned += other.aligned;
        similar += other.similar;
        unique += other.unique;
        return *this;
    }
};

/// Tells pieces that show a stretch to have moved from those that only pair two copies of a repeat.
class Evidence {
public:
    Evidence(const Selection& selection, const GenomePair& genomes, const CallOptions& options);

    /// Whether it differs much more than the genomes do on the whole, as a paralog would.
    bool is_too_diverged(const Piece& piece) const;
    /// A base lies in a repeat if two good alignments had to yield it, in either genome.
    Support of_lost(const Piece& piece) const;
    /// Here one in each genome is enough: if both have two copies, either could have gone to either place.
    Support of_won(const Piece& piece) const;
    /// Whether it is enough for a translocation or a duplication.
    bool suffices(const Support& support) const;

private:
    /// By record, the bases that good alignments had to yield at least a given number of times.
    struct Contested {
        std::vector<IntervalSet> target;
        std::vector<IntervalSet> query;

        /// The piece's other bases, in each genome.
        Point outside(const Piece& piece) const;
    };

    CallOptions options_;
    double max_divergence_;
    Contested once_;
    Contested twice_;
};

}  // namespace orthoweave::variants
