#pragma once

#include "lib/core/random.hpp"
#include "lib/rectangle/diagonals.hpp"

#include <optional>
#include <string>

namespace orthoweave {

/// Tries random rectangles of the pair. Gives some that break the property, one to a line; nothing if none
/// did.
std::optional<std::string> find_counter_example(const RectangleScheme& scheme, const SchemePair& pair,
                                                const DiagonalRules& rules, FrescoFlags property,
                                                Position samples, Random& random);

}  // namespace orthoweave
