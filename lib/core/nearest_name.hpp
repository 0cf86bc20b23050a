#pragma once

#include <span>
#include <string_view>

namespace orthoweave {

/// The name that a user who typed `wanted` most likely meant: one that differs only in case, in a prefix such
/// as `chr` or `hg38.`, or in a version such as `.2`, and else the one that is fewest edits away. There must
/// be a name.
std::string_view nearest_name(std::string_view wanted, std::span<const std::string_view> names);

}  // namespace orthoweave
