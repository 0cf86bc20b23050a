#pragma once

#include <string>
#include <string_view>

namespace orthoweave {

/// A sequence's name after its assembly's prefix. A name that has the prefix already keeps it once.
inline std::string prefixed_name(std::string_view prefix, std::string_view name) {
    return std::string(name.starts_with(prefix) ? "" : prefix).append(name);
}

}  // namespace orthoweave
