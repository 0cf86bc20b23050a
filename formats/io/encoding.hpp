#pragma once

#include <memory>
#include <string_view>

#include "formats/io/bytes.hpp"

// Text in any encoding of Unicode, through ICU.

namespace orthoweave {

inline constexpr std::size_t longest_encoding_mark = 5;

/// The encoding that the first bytes of a file declare. Null if they declare none, or UTF-8: such bytes are
/// read as they are, which costs nothing and lets a title in Latin-1 through.
const char* marked_encoding(std::string_view start);

/// Gives `already_read` and then the rest of `raw` as UTF-8.
std::unique_ptr<ByteSource> convert_to_utf8(std::unique_ptr<ByteSource> raw, std::string_view already_read,
                                            const char* encoding);

}  // namespace orthoweave
