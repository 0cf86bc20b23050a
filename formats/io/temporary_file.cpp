#include "formats/io/temporary_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "lib/core/error.hpp"

namespace orthoweave {

TemporaryFile::TemporaryFile(std::string folder, std::size_t bytes_in_memory)
    : folder_(folder.empty() ? default_temporary_folder() : std::move(folder)),
      bytes_in_memory_(bytes_in_memory) {
    if (bytes_in_memory == 0) create();
}

void TemporaryFile::create() {
    std::string path = folder_ + "/orthoweave-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor >= 0 && unlink(path.c_str()) == 0) file_.reset(fdopen(descriptor, "w+"));
    if (!file_) fail("create");
}

void TemporaryFile::write(std::string_view bytes) {
    std::string held;
    if (!file_) {
        memory_ += bytes;
        if (memory_.size() <= bytes_in_memory_) return;
        create();
        held.swap(memory_);
        bytes = held;
    }
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail("write");
}

void TemporaryFile::rewind() {
    if (!file_) return;
    if (std::fflush(file_.get()) != 0 || std::fseek(file_.get(), 0, SEEK_SET) != 0) fail("write");
}

void TemporaryFile::read(std::span<char> buffer) {
    const std::size_t count = file_ ? std::fread(buffer.data(), 1, buffer.size(), file_.get())
                                    : memory_.copy(buffer.data(), buffer.size(), memory_read_);
    memory_read_ += count;
    if (count != buffer.size()) fail("read");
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
