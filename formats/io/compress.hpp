#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "formats/io/bytes.hpp"

namespace orthoweave {

/// The path without a final `.gz`, `.bgz`, `.bz2`, `.xz` or `.zst`.
std::string_view without_compression_suffix(std::string_view path);

/// Writes to an open file, compressed as the suffix of its name says, if it has one. The caller closes the
/// descriptor. The threads serve `.gz` and `.bgz`, and do not change the bytes.
std::unique_ptr<ByteSink> compress_by_suffix(int descriptor, const std::string& name, int threads);

}  // namespace orthoweave
