#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace orthoweave {

/// Failures are thrown as an `Error` that gives the cause; the caller adds the file's name.
class ByteSource {
public:
    virtual ~ByteSource() = default;
    /// Returns 0 only at the end.
    virtual std::size_t read(std::span<char> buffer) = 0;
};

class ByteSink {
public:
    virtual ~ByteSink() = default;
    virtual void write(std::string_view bytes) = 0;
    /// Writes what is still held back.
    virtual void finish() {}
};

}  // namespace orthoweave
