#include "formats/io/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "formats/io/decompress.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t read_size = 1 << 16;

class Utf16Source final : public ByteSource {
public:
    Utf16Source(std::unique_ptr<ByteSource> raw, std::string_view already_read, bool big_endian)
        : raw_(std::move(raw)),
          pending_(already_read),
          converter_(iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE"), iconv_close) {
        if (reinterpret_cast<std::intptr_t>(converter_.get()) == -1) {
            static_cast<void>(converter_.release());
            throw Error("this system cannot read UTF-16; save the file as plain text");
        }
    }

    std::size_t read(std::span<char> buffer) override {
        for (;;) {
            char* in = pending_.data();
            char* out = buffer.data();
            std::size_t in_left = pending_.size();
            std::size_t out_left = buffer.size();
            const bool invalid =
                iconv(converter_.get(), &in, &in_left, &out, &out_left) == SIZE_MAX && errno == EILSEQ;
            pending_.erase(0, pending_.size() - in_left);
            if (out_left < buffer.size()) return buffer.size() - out_left;
            const std::size_t count = invalid ? 0 : raw_->read(buffer);
            if (count == 0 && !pending_.empty()) throw Error("the UTF-16 text is damaged");
            if (count == 0) return 0;
            pending_.append(buffer.data(), count);
        }
    }

private:
    std::unique_ptr<ByteSource> raw_;
    std::string pending_;
    std::unique_ptr<void, int (*)(iconv_t)> converter_;
};

}  // namespace

InputFile::InputFile(const std::string& path) : name_(path == "-" ? "standard input" : path) {
    const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) fail(fmt::format("cannot open: {}", std::strerror(errno)));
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

void InputFile::decode_utf16(bool big_endian) {
    try {
        source_ = std::make_unique<Utf16Source>(std::move(source_), peek(0), big_endian);
    } catch (const Error& error) {
        fail(error.what());
    }
    begin_ = end_ = 0;
    ended_ = mappable_ = false;
}

void InputFile::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

}  // namespace orthoweave
