#pragma once

#include <array>

#include "lib/variants/evidence.hpp"

namespace orthoweave::variants {

using StripId = std::size_t;
inline constexpr StripId no_strip = SIZE_MAX;

/// Pieces that follow one another in both genomes, on one strand.
struct Strip : Counterparts {
    Support support;
};

/// Where two strips were joined: the bases between them in each genome.
struct Seam : Counterparts {
    StripId strip = no_strip;   // the piece on one side of it
    bool at_inversion = false;  // one of the two was turned round first
};

/// Strips in the order of each genome. Taking one out, or turning one round, may bring others together, and
/// these are then joined. Each piece starts as the strip of the same number.
class StripOrder {
public:
    /// Two strips that could be joined, the first being to the left in the target.
    using Pair = std::pair<StripId, StripId>;

    /// The strips must come in the target's order.
    explicit StripOrder(std::vector<Strip> strips);

    std::size_t size() const { return nodes_.size(); }
    const Strip& operator[](StripId id) const { return nodes_[id].strip; }
    /// False once it has been removed, or joined to another.
    bool is_present(StripId id) const { return nodes_[id].is_present; }
    /// The strip that it was joined to; `no_strip` if it never was.
    StripId joined_to(StripId id) const { return nodes_[id].joined_to; }

    /// The next strip of the same sequence, if any. In both genomes the side is the one in the target, so on
    /// the minus strand the right neighbour lies to the left in the query.
    StripId beside_in_target(StripId id, Direction side) const;
    StripId beside_in_query(StripId id, Direction side) const;
    std::array<StripId, 4> neighbours(StripId id) const;

    /// Its neighbour in the target, if the two could be joined once this strip is turned round.
    StripId flank_if_inverted(StripId id, Direction side) const;
    /// The pairs that its removal would bring together.
    std::vector<Pair> pairs_without(StripId id) const;

    void remove(StripId id);
    /// Turns it round, which joins it to its flanks.
    void invert(StripId id);

    /// In the order of joining, so a seam comes after those of the strips that were taken out of it.
    const std::vector<Seam>& seams() const { return seams_; }

private:
    using Links = std::array<StripId, 2>;  // to the left and the right

    struct Node {
        Strip strip;
        Links in_target{no_strip, no_strip};
        Links in_query{no_strip, no_strip};
        StripId joined_to = no_strip;
        bool is_present = true;
    };

    bool can_join(StripId left, StripId right, StripId ignored = no_strip) const;
    void unlink(StripId id);
    /// The second is absorbed by the first.
    void join(StripId kept, StripId absorbed, bool at_inversion);

    std::vector<Node> nodes_;
    std::vector<Seam> seams_;
};

inline constexpr std::array both_sides{Direction::left, Direction::right};

constexpr Direction other_side(Direction side) {
    return side == Direction::left ? Direction::right : Direction::left;
}

/// The side in the query that goes with a side in the target, or the reverse.
constexpr Direction facing(Direction side, Strand strand) {
    return strand == Strand::forward ? side : other_side(side);
}

}  // namespace orthoweave::variants
