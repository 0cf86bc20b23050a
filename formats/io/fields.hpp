#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace orthoweave {

/// The bytes of the blank that starts the text: 1 for a space or tab, 2 for a no-break space, else 0.
std::size_t leading_blank(std::string_view text);

std::string_view trimmed(std::string_view text);

/// Cuts the first blank-separated word off the text.
std::string_view take_word(std::string_view& text);

/// Splits at runs of blanks.
void split_words(std::string_view text, std::vector<std::string_view>& words);
std::vector<std::string_view> split_words(std::string_view text);

/// A row of a table: split at tabs if that gives at least three fields, so that these may hold spaces, and
/// else at blanks. The quotes that a spreadsheet puts round a field are dropped.
std::vector<std::string_view> split_columns(std::string_view line);
/// The trimmed items between separators, without the empty ones.
std::vector<std::string_view> split_list(std::string_view text, char separator = ',');
std::string_view unquoted(std::string_view text);
/// Whether no field is a number, as in column titles that were saved without a `#`.
bool is_title_row(std::span<const std::string_view> fields);

/// Also takes a plus sign, and a whole number written as `12.0` or `1e+06`, as awk and R print them.
std::optional<std::int64_t> parse_integer(std::string_view text);
/// Finite numbers only.
std::optional<double> parse_real(std::string_view text);

/// A piece of the input for a message: in quotes, and shortened if it is long.
std::string excerpt(std::string_view text);

/// With a `?` for each control character, and for each byte that is not part of valid UTF-8.
std::string printable_utf8(std::string_view text);

/// Printable, and safe as the text or an attribute of SVG or HTML.
std::string xml_escaped(std::string_view text);

/// As in 1,234,567.
std::string with_commas(std::int64_t number);

/// Why it cannot be the name of a sequence; empty if it can.
std::string name_fault(std::string_view name);

}  // namespace orthoweave
