#pragma once

#include "tools/common/tool.hpp"

namespace orthoweave {

/// The flag `--linear-gap` of the tools that score chains.
class GapCostFlag {
public:
    explicit GapCostFlag(Tool& tool);

    /// Reads the flag's file, or notes its name for the header. Call it in the body, before the input is
    /// opened.
    void settle();
    /// Those of the flag, else of the preset or the input's header.
    GapCosts costs() const {
        return from_file_.value_or(GapCosts::standard(tool_.parameters().chain_gap_costs));
    }

private:
    Tool& tool_;
    std::string choice_;
    std::optional<GapCosts> from_file_;
};

}  // namespace orthoweave
