#pragma once

#include <map>

#include "lib/core/alignment.hpp"

namespace orthoweave {

struct LiftoverOptions {
    double min_match = 0.95;  // the share of a feature's bases that a chain must align
    bool multiple = false;    // take every chain that does
    bool best = false;        // of several chains that do, take the one that aligns most
};

// UCSC's words for why a feature has no place.
inline constexpr std::string_view deleted_reason = "Deleted in new";
inline constexpr std::string_view partly_deleted_reason = "Partially deleted in new";
inline constexpr std::string_view split_reason = "Split in new";
inline constexpr std::string_view duplicated_reason = "Duplicated in new";

/// Finds the chains that take a feature from their target to their query, by the rule of UCSC's liftOver.
/// No call takes longer for a feature that spans many blocks of a chain.
class Liftover {
public:
    Liftover(GenomePair genomes, std::vector<Alignment> chains, const LiftoverOptions& options);

    const GenomePair& genomes() const { return genomes_; }
    const LiftoverOptions& options() const { return options_; }
    std::span<const Alignment> chains() const { return chains_; }
    /// Whether every chain leaves its bases where they are, on a sequence of the same name and length.
    bool is_identity() const;

    struct Choice {
        std::vector<const Alignment*> chains;  // by falling score
        std::string_view reason;               // if there is none
    };
    /// The parts are in order and do not overlap. A feature of no length goes with the base after it, or,
    /// if no chain aligns that, with the base before it.
    Choice choose(RecordId record, std::span<const Interval> parts) const {
        return choose(record, parts, options_.best);
    }
    Choice choose(RecordId record, std::span<const Interval> parts, bool best) const;

    /// From the first to the last base that the chain aligns, on the query's forward strand. An empty span
    /// stays empty.
    std::optional<Interval> image(const Alignment& chain, Interval span) const;

    /// The chains that start before the span ends and end after it starts, whether or not they align any of
    /// it.
    std::vector<const Alignment*> chains_over(RecordId record, Interval span) const;
    /// The bases of the span, or of the ordered parts, that one of these chains aligns.
    Position aligned_bases(const Alignment& chain, Interval span) const;
    Position aligned_bases(const Alignment& chain, std::span<const Interval> parts) const;
    /// Whether one of these chains aligns enough of the span.
    bool takes(const Alignment& chain, Interval span) const;

    /// The chains of a circular target sequence, laid out twice in a row and joined where one goes on as
    /// another across the origin of either genome. A feature may then end past the end of the sequence. Its
    /// image may lie whole turns before or after the query: see `first_turn`.
    Liftover unrolled(RecordId record) const;

private:
    /// Of a tree over the chains in order, whose root is the middle one.
    Position index(Interval members);
    void collect(Interval members, Interval span, std::vector<const Alignment*>& found) const;
    Position aligned_before(const Alignment& chain, Position position) const;
    bool is_enough(Position aligned, Position length) const;

    GenomePair genomes_;
    std::vector<Alignment> chains_;
    std::vector<Position> furthest_ends_;  // of each subtree
    std::vector<std::size_t> first_sums_;  // of each chain, in `running_sums_`
    std::vector<Position> running_sums_;   // for each block, the aligned bases of its chain before it
    std::map<RecordId, Interval> members_;
    LiftoverOptions options_;
};

/// From the first to the last base of a target span that the blocks align, in both sequences.
std::optional<Rectangle> aligned_extent(std::span<const Block> blocks, Interval span);

/// The multiple of a circular sequence's length that, added to a position, brings it onto the sequence.
constexpr Position first_turn(Position position, Position length) {
    return (position % length + length) % length - position;
}

}  // namespace orthoweave
