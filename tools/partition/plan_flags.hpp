#pragma once

#include "lib/plan/jobs.hpp"
#include "tools/common/tool.hpp"

namespace orthoweave {

/// The flags that say how to split a run, and the list of jobs that they lead to.
class PlanFlags {
public:
    explicit PlanFlags(Tool& tool);

    /// Throws a `UsageError` if they contradict each other.
    void check() const;
    void write_plan(const GenomePair& genomes) const;

private:
    Split split() const;

    Tool& tool_;
    std::optional<Split> split_;
    Position shards_ = 0;
};

}  // namespace orthoweave
