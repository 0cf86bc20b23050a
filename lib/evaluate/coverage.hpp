#pragma once

#include <limits>
#include <optional>

#include "lib/core/alignment.hpp"
#include "lib/core/gene.hpp"

namespace orthoweave {

inline constexpr Score any_score = std::numeric_limits<Score>::min();

/// Which target bases lie in alignments, and how strong those are.
class Coverage {
public:
    /// With `spans`, the target bases in an alignment's gaps count too.
    explicit Coverage(bool spans) : spans_(spans) {}

    void add(const Alignment& alignment);

    struct Layers {
        IntervalSet at_all;
        IntervalSet more_than_once;
    };
    /// By the alignments that score at least `min_score`.
    Layers of_record(RecordId target, Score min_score = any_score);

    /// One more than the last target record that has an alignment.
    RecordId record_count() const { return static_cast<RecordId>(by_target_.size()); }

private:
    struct Piece {
        Interval span;
        Score score;
    };

    bool spans_;
    std::vector<std::vector<Piece>> by_target_;
    bool sorted_ = true;
};

/// The parts of genes in the BLASTZ paper's Table 2. A base may be in several, through other transcripts.
struct GeneParts {
    static constexpr Position upstream_length = 200;

    IntervalSet coding;
    IntervalSet five_prime_utr;
    IntervalSet three_prime_utr;
    IntervalSet upstream;  // only of transcripts with a 5' UTR, since the start of any other is in doubt

    /// Of the genes of one sequence, whose length may be unknown.
    static GeneParts of(std::span<const Gene> genes, Position sequence_length);
};

}  // namespace orthoweave
