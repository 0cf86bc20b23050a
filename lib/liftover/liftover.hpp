#pragma once

#include <map>

#include "lib/core/alignment.hpp"

namespace orthoweave {

struct LiftoverOptions {
    double min_match = 0.95;  // the share of a feature's bases that a chain must align
    bool multiple = false;    // take every chain that does
};

/// UCSC's words for a feature that no chain touches.
inline constexpr std::string_view deleted_reason = "Deleted in new";

/// Finds the chains that take a feature from their target to their query, by the rule of UCSC's liftOver.
class Liftover {
public:
    Liftover(GenomePair genomes, std::vector<Alignment> chains, const LiftoverOptions& options);

    struct Choice {
        std::vector<const Alignment*> chains;  // by falling score
        std::string_view reason;               // if there is none
    };
    /// An empty part counts as the base after it.
    Choice choose(RecordId record, std::span<const Interval> parts) const;

    /// From the first to the last base that the chain aligns, on the query's forward strand. An empty span
    /// stays empty.
    std::optional<Interval> image(const Alignment& chain, Interval span) const;

private:
    /// Of a tree over the chains in order, whose root is the middle one.
    Position index(Interval members);
    void collect(Interval members, Interval span, std::vector<const Alignment*>& found) const;

    GenomePair genomes_;
    std::vector<Alignment> chains_;
    std::vector<Position> furthest_ends_;  // of each subtree
    std::map<RecordId, Interval> members_;
    LiftoverOptions options_;
};

}  // namespace orthoweave
