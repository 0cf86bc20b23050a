#pragma once

#include "lib/method/target.hpp"

namespace orthoweave {

/// How a search went.
struct SearchReport {
    GenomePair genomes;     // with their masks
    Parameters parameters;  // the target's, with any adjustments to this query
    // What the defences against repeats left out.
    Thinned thinned;
    DepthReport depth;
};

/// A part of the dot plot to search on its own.
struct Window {
    Pairing pairing;
    Rectangle area;  // the query's positions count along the pairing's strand
    std::vector<const Alignment*>
        obstacles{};          // of this pairing: what is found neither crosses nor repeats them
    bool lifts_mask = false;  // search its lower case too
};

/// Joins the stages of an alignment: seeding, gap-free extension and gapped extension. It finds what the pipe
/// `seed | extend | gapalign` finds under the target's parameters. The target must outlive it.
class Aligner {
public:
    explicit Aligner(const Target& target, Context context = {});
    Aligner(const Target&& target, Context context = {}) = delete;

    /// Emits the gap-free alignments (HSPs) in `query_order`.
    Thinned hsps(SharedGenome query, const Sink<Segment>& sink) const;

    /// Emits the gapped alignments in `target_order`.
    SearchReport align(SharedGenome query, const Sink<Alignment>& sink) const;

    /// Aligns each window as if it were a pair of genomes of its own, on the pairing's strand alone, and
    /// emits the alignments of one window after another. The query's case is taken as it is. Gives the number
    /// of target bases that were too repetitive to seed.
    Position align_within(const Genome& query, std::span<const Window> windows,
                          const Sink<Alignment>& sink) const;

private:
    SearchReport prepare(SharedGenome query) const;

    const Target& target_;
    Context context_;
};

}  // namespace orthoweave
