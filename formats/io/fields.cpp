#include "formats/io/fields.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "lib/core/limits.hpp"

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

/// The bytes of the character that starts the text; 0 if it is not valid, or not allowed in XML.
std::size_t printable_length(std::string_view text) {
    const auto first = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(first));
    if (length == 0) return first >= ' ' && first != 127 ? 1 : 0;
    if (length < 2 || length > 4 || length > text.size()) return 0;
    std::uint32_t code = first & (0x7fU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xc0) != 0x80) return 0;
        code = code << 6 | (byte & 0x3f);
    }
    const std::uint32_t lowest = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
    return code >= lowest && code <= 0x10ffff && (code & ~0x7ffU) != 0xd800 && (code | 1) != 0xffff ? length
                                                                                                    : 0;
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

std::vector<std::string_view> split_columns(std::string_view line) {
    std::vector<std::string_view> fields;
    for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
        end = line.find('\t', begin);
        fields.push_back(trimmed(line.substr(begin, end - begin)));
    }
    // Tabs that only pad the columns, or that take turns with spaces, are blanks like any other.
    const auto holds_two_fields = [](std::string_view field) {
        const auto words = split_words(field);
        return words.size() > 1 && (parse_integer(words[0]) || parse_integer(words[1]));
    };
    if (fields.size() < 3 || fields[1].empty() ||
        std::any_of(fields.begin(), fields.begin() + 3, holds_two_fields))
        fields = split_words(line);
    for (std::string_view& field : fields) field = unquoted(field);
    return fields;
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

std::string_view unquoted(std::string_view text) {
    return text.size() >= 2 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2)
                                                                         : text;
}

bool is_title_row(std::span<const std::string_view> fields) {
    return std::ranges::none_of(fields, [](std::string_view field) {
        return !field.empty() && field.front() >= '0' && field.front() <= '9';
    });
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

std::string printable_utf8(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::size_t length = printable_length(text);
        shown += length == 0 ? "?" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return shown;
}

std::string with_commas(std::int64_t number) {
    std::string text = std::to_string(number);
    for (auto at = std::ssize(text) - 3; at > (number < 0 ? 1 : 0); at -= 3) text.insert(at, 1, ',');
    return text;
}

std::string xml_escaped(std::string_view text) {
    std::string safe;
    for (const char byte : printable_utf8(text)) {
        safe += std::string_view("<>&\"'").find(byte) == std::string_view::npos
                    ? std::string(1, byte)
                    : "&#" + std::to_string(int{byte}) + ";";
    }
    return safe;
}

std::string name_fault(std::string_view name) {
    if (name.empty()) return "the record has no name";
    return name.size() > max_name_bytes ? fmt::format("a name has at most {} bytes", max_name_bytes) : "";
}

}  // namespace orthoweave
