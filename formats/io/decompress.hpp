#pragma once

#include <memory>

#include "formats/io/bytes.hpp"

namespace orthoweave {

/// Takes over an open file descriptor, and undoes gzip, BGZF, bzip2, xz or zstd as its first bytes say. BAM
/// comes out as SAM.
std::unique_ptr<ByteSource> open_decompressed(int descriptor, bool& compressed);

}  // namespace orthoweave
