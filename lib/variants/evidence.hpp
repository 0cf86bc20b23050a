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
    Support support(const Piece& piece) const;
    /// Whether it is enough for a translocation or a duplication.
    bool suffices(const Support& support) const;

private:
    CallOptions options_;
    double max_divergence_;
    std::vector<IntervalSet> target_repeats_;  // by record
    std::vector<IntervalSet> query_repeats_;
};

}  // namespace orthoweave::variants
