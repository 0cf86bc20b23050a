#pragma once

#include "lib/splice/options.hpp"
#include "tools/common/command_line.hpp"

namespace orthoweave {

/// The flags that `sim4` and `blest` share. The help shows the options' values as the defaults.
void add_splice_flags(CommandLine& command_line, SpliceOptions& options);

}  // namespace orthoweave
