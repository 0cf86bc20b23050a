#include "formats/io/line_reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/limits.hpp"

namespace orthoweave {

LineReader::LineReader(InputFile& file) : file_(file) { file.decode_text(); }

std::optional<std::string_view> LineReader::next_raw() {
    // Searching in short pieces keeps the time linear in a file that has only one of the two line ends.
    constexpr std::size_t piece_size = 256;
    constexpr std::size_t long_line = 1 << 20;
    for (std::size_t searched = 0;; searched += piece_size) {
        const std::string_view bytes = file_.peek(searched + piece_size + 2);
        if (bytes.empty()) return std::nullopt;
        if (searched == 0 && !std::exchange(within_line_, false)) ++line_number_;
        if (searched == long_line) {
            if (bytes.substr(0, searched).find('\0') != std::string_view::npos)
                fail("this is binary data, where text is expected");
            if (splits_ && bytes.size() > searched && is_sequence_letter(bytes[0]) &&
                is_sequence_letter(bytes[searched])) {
                file_.consume(searched);
                within_line_ = true;
                return bytes.substr(0, searched);
            }
        }
        if (searched > max_line_bytes) fail(fmt::format("a line has at most {} bytes", max_line_bytes));
        const std::string_view piece = bytes.substr(searched, piece_size);
        std::size_t length = std::min(piece.find('\n'), piece.size());
        length = std::min(piece.substr(0, length).find('\r'), length);
        if (length == piece_size) continue;

        const std::string_view ending = bytes.substr(searched + length, 2);
        file_.consume(searched + length + (ending == "\r\n" ? 2 : std::min<std::size_t>(ending.size(), 1)));
        return bytes.substr(0, searched + length);
    }
}

std::optional<std::string_view> LineReader::next() {
    if (repeat_) {
        repeat_ = false;
        return line_;
    }
    while (auto line = next_raw()) {
        // Joined files bring their marks along, so any line may have one.
        constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
        while (line->starts_with(byte_order_mark)) line->remove_prefix(byte_order_mark.size());
        line_ = trimmed(*line);
        if (line_.empty()) continue;
        const std::string_view rest = line->substr(line_.data() + line_.size() - line->data());
        trailing_blanks_ = std::min(rest.find_first_not_of(" \t"), rest.size());
        return line_;
    }
    return std::nullopt;
}

Position LineReader::position(std::string_view field, Position first) const {
    const auto value = parse_integer(field);
    if (!value || *value < first || *value > max_position)
        fail(fmt::format("{} is not a position or length; they are whole numbers from {}", excerpt(field),
                         first));
    return *value;
}

Interval LineReader::closed_span(std::string_view start, std::string_view end) const {
    const Interval span{position(start, 1) - 1, position(end, 1)};
    if (span.empty()) fail(fmt::format("start {} is after end {}", start, end));
    return span;
}

std::string LineReader::location() const { return fmt::format("{}:{}", file_.name(), line_number_); }

void LineReader::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", location(), cause)); }

}  // namespace orthoweave
