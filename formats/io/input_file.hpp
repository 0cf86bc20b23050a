#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/io/bytes.hpp"

namespace orthoweave {

/// Takes a line for the user about input that was accepted, but may not be what was meant.
using Warn = std::function<void(const std::string&)>;

/// A file or pipe, decompressed and buffered. The path `-` is standard input.
class InputFile {
public:
    explicit InputFile(const std::string& path);
    /// Over bytes that the caller has chosen from a file, such as those that an index points to.
    InputFile(std::string name, std::unique_ptr<ByteSource> source)
        : name_(std::move(name)), source_(std::move(source)) {}

    const std::string& name() const { return name_; }
    /// Whether the bytes are those of a regular file at `name()`, which could be mapped instead.
    bool is_mappable() const { return mappable_; }
    std::uint64_t bytes_consumed() const { return consumed_; }

    /// The buffered bytes: at least `count`, unless the input ends first. The next `peek` may move them.
    /// The buffer grows only as bytes arrive, so a false length in a file cannot exhaust memory.
    std::string_view peek(std::size_t count);
    void consume(std::size_t count) {
        begin_ += count;
        consumed_ += count;
    }

    /// Gives the rest as UTF-8, if it opens with the byte-order mark of another encoding of Unicode.
    void decode_text();
    /// Reads the rest as UTF-16 of the given byte order, and gives it as UTF-8.
    void decode_utf16(bool big_endian) { decode_from(big_endian ? "UTF-16BE" : "UTF-16LE"); }

    [[noreturn]] void fail(std::string_view cause) const;

private:
    void decode_from(const char* encoding);

    std::string name_;
    std::unique_ptr<ByteSource> source_;
    bool mappable_ = false;
    std::vector<char> buffer_;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
    std::uint64_t consumed_ = 0;
    bool ended_ = false;
};

}  // namespace orthoweave
