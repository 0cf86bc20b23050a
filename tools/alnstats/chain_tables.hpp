#pragma once

#include "formats/report.hpp"
#include "lib/core/net.hpp"

namespace orthoweave {

class ChainTally {
public:
    void add(const Alignment& chain);
    bool has_any() const { return count_ > 0; }

    Table summary() const;
    /// The chains with the highest scores.
    Table best(const GenomePair& genomes) const;

private:
    struct Outline {
        Score score;
        std::string id;
        Pairing pairing;
        Interval span;
        Position pairs;
    };

    Position count_ = 0;
    Position blocks_ = 0;
    Position double_gaps_ = 0;
    Position longest_gap_ = 0;
    Position pairs_ = 0;
    std::vector<Outline> best_;
};

std::vector<Table> net_tables(const Net& net, const GenomePair& genomes);

}  // namespace orthoweave
