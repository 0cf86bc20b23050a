#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Words and numbers in a piece of text.

namespace orthoweave {

/// The bytes of the blank that starts the text: 1 for a space or tab, 2 for a no-break space, else 0.
std::size_t leading_blank(std::string_view text);

std::string_view trimmed(std::string_view text);

/// Cuts the first blank-separated word off the text.
std::string_view take_word(std::string_view& text);

/// Splits at runs of blanks.
void split_words(std::string_view text, std::vector<std::string_view>& words);
std::vector<std::string_view> split_words(std::string_view text);

/// The trimmed items between separators, without the empty ones.
std::vector<std::string_view> split_list(std::string_view text, char separator = ',');

/// Also takes a plus sign, and a whole number written as `12.0` or `1e+06`, as awk and R print them.
std::optional<std::int64_t> parse_integer(std::string_view text);
/// Finite numbers only.
std::optional<double> parse_real(std::string_view text);

/// A piece of the input for a message: in quotes, and shortened if it is long.
std::string excerpt(std::string_view text);

bool same_but_for_case(std::string_view a, std::string_view b);

}  // namespace orthoweave
