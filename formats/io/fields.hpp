#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/text.hpp"

namespace orthoweave {

/// A row of a table: split at tabs if that gives at least three fields, so that these may hold spaces, and
/// else at blanks. The quotes that a spreadsheet puts round a field are dropped.
std::vector<std::string_view> split_columns(std::string_view line);
std::string_view unquoted(std::string_view text);
/// Whether no field is a number, as in column titles that were saved without a `#`.
bool is_title_row(std::span<const std::string_view> fields);

/// With a `?` for each control character, and for each byte that is not part of valid UTF-8.
std::string printable_utf8(std::string_view text);

/// Printable, and safe as the text or an attribute of SVG or HTML.
std::string xml_escaped(std::string_view text);

/// As in 1,234,567.
std::string with_commas(std::int64_t number);

/// Why it cannot be the name of a sequence; empty if it can.
std::string name_fault(std::string_view name);

}  // namespace orthoweave
