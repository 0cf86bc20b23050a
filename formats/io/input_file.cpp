#include "formats/io/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "formats/io/decompress.hpp"
#include "formats/io/encoding.hpp"
#include "formats/io/overwrite_guard.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t read_size = 1 << 16;

}  // namespace

InputFile::InputFile(const std::string& path) : name_(path == "-" ? "standard input" : path) {
    const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) fail(fmt::format("cannot open: {}", std::strerror(errno)));
    note_input(descriptor, name_);
    struct stat status {};
    const bool regular = path != "-" && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    try {
        bool compressed = false;
        source_ = open_decompressed(descriptor, compressed);
        mappable_ = regular && !compressed;
    } catch (const Error& error) {
        fail(error.what());
    }
}

std::string_view InputFile::peek(std::size_t count) {
    while (end_ - begin_ < count && !ended_) {
        if (buffer_.size() - end_ < read_size) {
            std::copy(buffer_.data() + begin_, buffer_.data() + end_, buffer_.data());
            end_ -= begin_;
            begin_ = 0;
            if (buffer_.size() < 2 * end_ + read_size) buffer_.resize(2 * end_ + read_size);
        }
        try {
            const std::size_t got = source_->read({buffer_.data() + end_, read_size});
            end_ += got;
            ended_ = got == 0;
        } catch (const Error& error) {
            fail(error.what());
        }
    }
    return {buffer_.data() + begin_, end_ - begin_};
}

void InputFile::decode_text() {
    if (const char* encoding = marked_encoding(peek(longest_encoding_mark))) decode_from(encoding);
}

void InputFile::decode_from(const char* encoding) {
    try {
        source_ = convert_to_utf8(std::move(source_), peek(0), encoding);
    } catch (const Error& error) {
        fail(error.what());
    }
    begin_ = end_ = 0;
    ended_ = mappable_ = false;
}

void InputFile::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

}  // namespace orthoweave
