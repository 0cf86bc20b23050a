#include "formats/io/temporary_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "lib/core/error.hpp"

namespace orthoweave {

TemporaryFile::TemporaryFile(std::string folder) : folder_(std::move(folder)) {
    std::string path = folder_ + "/orthoweave-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor >= 0 && unlink(path.c_str()) == 0) file_.reset(fdopen(descriptor, "w+"));
    if (!file_) fail("create");
}

void TemporaryFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail("write");
}

void TemporaryFile::rewind() {
    if (std::fflush(file_.get()) != 0 || std::fseek(file_.get(), 0, SEEK_SET) != 0) fail("write");
}

void TemporaryFile::read(std::span<char> buffer) {
    if (std::fread(buffer.data(), 1, buffer.size(), file_.get()) != buffer.size()) fail("read");
}

void TemporaryFile::fail(std::string_view action) const {
    throw Error(fmt::format("{}: cannot {} a temporary file: {}; choose another --tmp-dir, or raise --memory",
                            folder_, action, std::strerror(errno)));
}

std::string default_temporary_folder() {
    const char* preferred = std::getenv("TMPDIR");
    return preferred != nullptr && *preferred != '\0' ? preferred : "/tmp";
}

}  // namespace orthoweave
