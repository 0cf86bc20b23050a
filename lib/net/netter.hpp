#pragma once

#include "lib/core/net.hpp"

namespace orthoweave {

struct NetOptions {
    Position min_space = 25;  // a shorter stretch is not filled; a fill needs half of this
    Score min_score = 2000;   // of a fill: its chain's, by its share of the aligned pairs
};

/// Makes the target's net, as UCSC's chainNet and netSyntenic do.
class Netter {
public:
    Netter(GenomePair genomes, const NetOptions& options) : genomes_(std::move(genomes)), options_(options) {}

    /// By falling score. It keeps only the chains that fill something.
    void add(Alignment chain);
    Net finish();

private:
    struct Space {
        Position begin;
        std::size_t level;
    };
    using Spaces = std::map<Position, Space>;  // by their ends

    void add_space(Spaces& spaces, Interval span, std::size_t level) const;
    void fill(Spaces& spaces, Interval space, std::size_t level, std::span<const Block> blocks,
              std::shared_ptr<FillFacts> facts);

    GenomePair genomes_;
    NetOptions options_;
    std::map<RecordId, Spaces> spaces_;
    Net net_;
};

}  // namespace orthoweave
