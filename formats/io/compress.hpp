#pragma once

#include <memory>
#include <string_view>

#include "formats/io/bytes.hpp"

namespace orthoweave {

/// The path without a final `.gz`, `.bgz`, `.bz2`, `.xz` or `.zst`.
std::string_view without_compression_suffix(std::string_view path);

/// Compresses as the path's suffix says, if it has one.
std::unique_ptr<ByteSink> compress_by_suffix(std::string_view path, std::unique_ptr<ByteSink> file);

}  // namespace orthoweave
