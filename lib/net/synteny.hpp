#pragma once

#include <functional>

#include "lib/core/net.hpp"

namespace orthoweave {

/// A fill that fails the test goes with all that lies within it.
Net kept_fills(Net net, const std::function<bool(const NetItem&)>& keeps);

/// Gives each fill its type, and the figures of UCSC's netSyntenic.
void add_synteny(Net& net);

/// The rule of UCSC's `netFilter -syn`.
bool is_syntenic(const NetItem& fill);

}  // namespace orthoweave
