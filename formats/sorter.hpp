#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

using AlignmentOrder = std::function<bool(const Alignment&, const Alignment&)>;

/// Orders any number of alignments within a budget of memory. What does not fit goes into temporary files
/// that have no name, so that even a killed process leaves none behind.
class AlignmentSorter {
public:
    AlignmentSorter(AlignmentOrder order, std::uint64_t memory, std::string temporary_folder);

    void add(Alignment alignment);
    Sink<Alignment> sink();
    /// Once, after the last `add`. The source outlives the sorter.
    Source<Alignment> sorted();

private:
    class Run;
    using Runs = std::vector<std::shared_ptr<Run>>;

    Source<Alignment> merged(Runs runs) const;
    void sort_held();
    void spill();

    AlignmentOrder order_;
    std::uint64_t memory_;
    std::string folder_;
    std::vector<Alignment> held_;
    std::uint64_t held_bytes_ = 0;
    std::vector<Runs> tiers_;  // a full tier is merged into one run of the next
};

}  // namespace orthoweave
