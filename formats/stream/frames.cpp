#include "formats/stream/frames.hpp"

#include <fmt/core.h>

#include <array>
#include <cstring>

#include "formats/sequence/checksum.hpp"
#include "lib/core/error.hpp"
#include "lib/core/limits.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view signature = "\x89OWS\r\n\x1a\n";

struct FrameHead {
    FrameType type;
    std::uint32_t length;
    std::uint32_t payload_checksum;
    std::uint32_t head_checksum;
};

template <class Value>
std::string_view bytes_of(const Value& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Value>
Value from_bytes(std::string_view bytes) {
    Value value{};
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
}

// Starting from the frame's number makes a lost, repeated or moved frame fail too.
std::uint32_t head_checksum(const FrameHead& head, std::uint32_t frame_number) {
    return checksum(bytes_of(head).substr(0, offsetof(FrameHead, head_checksum)), frame_number);
}

}  // namespace

bool looks_like_stream(InputFile& file) {
    const std::string_view start = file.peek(signature.size()).substr(0, signature.size());
    return !start.empty() && signature.starts_with(start);
}

void FrameWriter::write_signature(std::uint32_t version) {
    file_.write(signature);
    file_.write(bytes_of(version));
}

void FrameWriter::write(FrameType type, Payload& payload) {
    const std::string_view bytes = payload.bytes();
    if (bytes.size() > max_frame_bytes) throw Error("a record is too large for the stream's 2 GB frames");
    FrameHead head{type, static_cast<std::uint32_t>(bytes.size()), checksum(bytes), 0};
    head.head_checksum = head_checksum(head, frames_++);
    file_.write(bytes_of(head));
    file_.write(bytes);
    payload.clear();
}

FrameReader::FrameReader(InputFile& file) : file_(file) {
    take(signature.size());
    version_ = from_bytes<std::uint32_t>(take(sizeof stream_version));
    if (version_ < plain_stream_version || version_ > stream_version) {
        file_.fail(fmt::format(
            "the stream has version {}, and this program reads up to version {}; use a newer Orthoweave",
            version_, stream_version));
    }
    next_frame();
}

std::string_view FrameReader::take(std::size_t count) {
    const std::string_view bytes = file_.peek(count);
    if (bytes.size() < count) {
        file_.fail(fmt::format("byte {}: the stream is cut short; the step that wrote it did not finish",
                               file_.bytes_consumed() + bytes.size()));
    }
    file_.consume(count);
    return bytes.substr(0, count);
}

void FrameReader::next_frame() {
    constexpr std::string_view corrupt = "the stream is corrupt (a checksum is wrong); make it again";
    if (!exhausted()) fail_malformed();
    frame_start_ = file_.bytes_consumed();
    const auto head = from_bytes<FrameHead>(take(sizeof(FrameHead)));
    if (head.head_checksum != head_checksum(head, frames_++)) fail(corrupt);
    if (head.length > max_frame_bytes) fail_malformed();
    type_ = head.type;
    payload_ = take(head.length);
    if (head.payload_checksum != checksum(payload_)) fail(corrupt);
}

void FrameReader::expect_end_of_file() {
    if (!exhausted()) fail_malformed();
    frame_start_ = file_.bytes_consumed();
    if (!file_.peek(1).empty())
        fail("there is more after the end of the stream; streams cannot be joined with cat");
}

std::uint64_t FrameReader::get() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && !payload_.empty(); shift += 7) {
        const auto byte = static_cast<unsigned char>(payload_.front());
        payload_.remove_prefix(1);
        value |= std::uint64_t{byte & 127U} << shift;
        if (byte < 128) return value;
    }
    fail_malformed();
}

std::string_view FrameReader::get_bytes(std::uint64_t count) {
    if (count > payload_.size()) fail_malformed();
    const std::string_view bytes = payload_.substr(0, count);
    payload_.remove_prefix(count);
    return bytes;
}

void FrameReader::fail(std::string_view cause) const {
    file_.fail(fmt::format("byte {}: {}", frame_start_, cause));
}

void FrameReader::fail_malformed() const { fail("a frame breaks the rules of orthoweave-stream(5)"); }

}  // namespace orthoweave
