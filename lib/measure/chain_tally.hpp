#pragma once

#include <map>

#include "lib/core/net.hpp"

namespace orthoweave {

/// Counts the blocks and gaps of chains, and remembers the chains that score most.
struct ChainTally {
    static constexpr std::size_t listed = 10;

    struct Listed {
        Score score;
        std::string id;
        Pairing pairing;
        Interval span;
        Position pairs;
    };

    void add(const Alignment& chain);

    Position chains = 0;
    Position blocks = 0;
    Position gaps_in_both = 0;
    Position longest_gap = 0;
    Position pairs = 0;
    std::vector<Listed> best;  // the highest score first
};

/// Counts the fills of a net and their aligned bases.
struct NetTally {
    struct Count {
        Position fills = 0;
        Position aligned = 0;
    };

    static NetTally of(const Net& net);

    Position sequences = 0;
    Count all;
    std::map<std::optional<SyntenyType>, Count> by_type;
    std::map<Position, Count> by_level;  // from 1
    Position longest = 0;
};

}  // namespace orthoweave
