#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/io/input_file.hpp"
#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// Lines as people save them: ended by LF, CRLF, CR or nothing, with or without a byte-order mark, in UTF-8
/// or marked UTF-16 or UTF-32, and of up to `max_line_bytes`. Blank lines are skipped, and blanks round a
/// line are dropped.
class LineReader {
public:
    explicit LineReader(InputFile& file);

    /// Valid until the next call.
    std::optional<std::string_view> next();
    /// The last line with the blanks at its end, which in a table may be empty columns.
    std::string_view as_written() const { return {line_.data(), line_.size() + trailing_blanks_}; }
    /// From now on, a long line of letters comes in pieces, and so has no limit on its length.
    void split_long_sequences() { splits_ = true; }
    /// Makes the next call give the same line again.
    void put_back() { repeat_ = true; }

    /// A field of the last line, as a whole number of at least `first`.
    Position position(std::string_view field, Position first) const;
    /// From two fields that count from 1 and include the end.
    Interval closed_span(std::string_view start, std::string_view end) const;

    const InputFile& file() const { return file_; }
    std::uint64_t line_number() const { return line_number_; }
    /// `file:line`
    std::string location() const;
    [[noreturn]] void fail(std::string_view cause) const;

private:
    std::optional<std::string_view> next_raw();

    InputFile& file_;
    std::string_view line_;
    std::size_t trailing_blanks_ = 0;
    std::uint64_t line_number_ = 0;
    bool repeat_ = false;
    bool splits_ = false;
    bool within_line_ = false;
};

}  // namespace orthoweave
