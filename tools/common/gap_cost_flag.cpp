#include "tools/common/gap_cost_flag.hpp"

#include "formats/gap_cost_file.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

GapCostFlag::GapCostFlag(Tool& tool) : tool_(tool) {
    tool.command_line().option("--linear-gap", "NAME|FILE",
                               "Gap costs: loose, medium or a file [the preset's, else loose]",
                               set_text(choice_));
}

void GapCostFlag::settle() {
    if (choice_ == "loose" || choice_ == "medium") {
        tool_.flags().set("chain-gap-costs", choice_);
    } else if (!choice_.empty()) {
        from_file_ = read_gap_cost_file(choice_);
    }
}

}  // namespace orthoweave
