#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// Changes the case of a genome's plain bases. It copies the genome once, at the first change.
class CaseEditor {
public:
    explicit CaseEditor(std::shared_ptr<const Genome> genome) : genome_(std::move(genome)) {}

    /// As it stands. Later changes show in it too.
    const std::shared_ptr<const Genome>& genome() const { return genome_; }

    void unmask(RecordId record);
    /// Takes a set of positions of `Genome::joined`, and gives those that were in upper case until now.
    std::vector<Region> mask(std::span<const Interval> spans);

private:
    /// Of `Genome::joined`.
    Planes& word_at(Position position);

    std::shared_ptr<const Genome> genome_;
    std::shared_ptr<LargeVector<Planes>> words_;
};

}  // namespace orthoweave
