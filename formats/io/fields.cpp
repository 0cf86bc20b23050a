#include "formats/io/fields.hpp"

#include <algorithm>
#include <bit>

#include "lib/core/limits.hpp"

namespace orthoweave {
namespace {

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

std::string_view unquoted(std::string_view text) {
    return text.size() >= 2 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2)
                                                                         : text;
}

bool is_title_row(std::span<const std::string_view> fields) {
    return std::ranges::none_of(fields, [](std::string_view field) {
        return !field.empty() && field.front() >= '0' && field.front() <= '9';
    });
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
