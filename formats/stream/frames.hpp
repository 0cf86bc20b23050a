#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"

// The checksummed frames of the stream, and the numbers inside them. orthoweave-stream(5) is the
// specification.
namespace orthoweave {

/// Version 2 lets an alignment carry its E-value and its mapping. A stream with neither is still written as
/// version 1, which older releases read too.
inline constexpr std::uint32_t plain_stream_version = 1;
inline constexpr std::uint32_t stream_version = 2;

enum class FrameType : std::uint32_t {
    header = 'H',
    sequence = 'R',
    bases = 'B',
    query_is_target = 'Q',
    segments = 'S',
    alignments = 'A',
    end = 'E',
};

/// Also true of a stream that was cut within its signature.
bool looks_like_stream(InputFile& file);

class Payload {
public:
    void put(std::uint64_t value) {
        for (; value >= 128; value >>= 7) bytes_ += static_cast<char>(value | 128);
        bytes_ += static_cast<char>(value);
    }
    void put_signed(std::int64_t value) {
        put(static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63));
    }
    void put_bytes(std::string_view bytes) { bytes_ += bytes; }
    void put_text(std::string_view text) {
        put(text.size());
        put_bytes(text);
    }

    std::string_view bytes() const { return bytes_; }
    void clear() { bytes_.clear(); }

private:
    std::string bytes_;
};

class FrameWriter {
public:
    explicit FrameWriter(OutputFile& file) : file_(file) {}

    /// Before the first frame.
    void write_signature(std::uint32_t version);
    /// Leaves the payload empty.
    void write(FrameType type, Payload& payload);

private:
    OutputFile& file_;
    std::uint32_t frames_ = 0;
};

/// Holds one frame at a time, and reads its payload from the front. Whatever does not add up is an error.
class FrameReader {
public:
    /// Checks the signature, and moves to the first frame.
    explicit FrameReader(InputFile& file);

    std::uint32_t version() const { return version_; }
    FrameType type() const { return type_; }
    void next_frame();
    /// After the end marker.
    void expect_end_of_file();

    bool exhausted() const { return payload_.empty(); }
    std::uint64_t get();
    /// From 0 to `max`.
    std::int64_t get_up_to(std::int64_t max) {
        const std::uint64_t value = get();
        if (max < 0 || value > static_cast<std::uint64_t>(max)) fail_malformed();
        return static_cast<std::int64_t>(value);
    }
    std::int64_t get_signed() {
        const std::uint64_t value = get();
        return static_cast<std::int64_t>(value >> 1 ^ (0 - (value & 1)));
    }
    std::string_view get_bytes(std::uint64_t count);
    std::string_view get_text() { return get_bytes(get()); }

    [[noreturn]] void fail(std::string_view cause) const;
    [[noreturn]] void fail_malformed() const;

private:
    std::string_view take(std::size_t count);

    InputFile& file_;
    std::uint32_t version_ = 0;
    FrameType type_ = FrameType::header;
    std::string_view payload_;
    std::uint64_t frame_start_ = 0;
    std::uint32_t frames_ = 0;
};

}  // namespace orthoweave
