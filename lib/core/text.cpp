#include "lib/core/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";

template <class Number>
std::optional<Number> parse_whole_text(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    Number value{};
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
    if (parsed.ec != std::errc{} || parsed.ptr != text.data() + text.size()) return std::nullopt;
    return value;
}

}  // namespace

std::size_t leading_blank(std::string_view text) {
    if (text.starts_with(' ') || text.starts_with('\t')) return 1;
    return text.starts_with(no_break_space) ? no_break_space.size() : 0;
}

std::string_view trimmed(std::string_view text) {
    while (const std::size_t blank = leading_blank(text)) text.remove_prefix(blank);
    for (;;) {
        // Control-Z ends a DOS text file.
        if (text.ends_with(' ') || text.ends_with('\t') || text.ends_with('\x1a')) {
            text.remove_suffix(1);
        } else if (text.ends_with(no_break_space)) {
            text.remove_suffix(no_break_space.size());
        } else {
            return text;
        }
    }
}

std::string_view take_word(std::string_view& text) {
    while (const std::size_t blank = leading_blank(text)) text.remove_prefix(blank);
    std::size_t length = 0;
    while (length < text.size() && leading_blank(text.substr(length)) == 0) ++length;
    const std::string_view word = text.substr(0, length);
    text.remove_prefix(length);
    return word;
}

void split_words(std::string_view text, std::vector<std::string_view>& words) {
    words.clear();
    for (std::string_view word = take_word(text); !word.empty(); word = take_word(text))
        words.push_back(word);
}

std::vector<std::string_view> split_words(std::string_view text) {
    std::vector<std::string_view> words;
    split_words(text, words);
    return words;
}

std::vector<std::string_view> split_list(std::string_view text, char separator) {
    std::vector<std::string_view> items;
    for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
        end = text.find(separator, begin);
        if (const std::string_view item = trimmed(text.substr(begin, end - begin)); !item.empty())
            items.push_back(item);
    }
    return items;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    if (const auto value = parse_whole_text<std::int64_t>(text)) return value;
    // `12.000` could be twelve thousand.
    const std::size_t point = text.find('.');
    if (point != std::string_view::npos && text.size() - point == 4) return std::nullopt;
    constexpr double largest_exact = 9e15;
    const auto real = parse_real(text);
    if (!real || *real != std::floor(*real) || std::abs(*real) > largest_exact) return std::nullopt;
    return static_cast<std::int64_t>(*real);
}

std::optional<double> parse_real(std::string_view text) {
    const auto value = parse_whole_text<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string shown = "'";
    for (const char byte : text.substr(0, longest)) shown += byte == '\0' ? '?' : byte;
    return shown + (text.size() > longest ? "...'" : "'");
}

bool same_but_for_case(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, to_lower, to_lower);
}

}  // namespace orthoweave
