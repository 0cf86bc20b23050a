#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace orthoweave {

/// What a writer that must wait for its last record keeps in memory, before it turns to a temporary file.
inline constexpr std::size_t held_bytes_in_memory = std::size_t{16} << 20;

/// Written, then read once. It has no name, so even a killed process leaves none behind.
class TemporaryFile {
public:
    /// An empty folder is the default one. No file is made while all that was written fits in
    /// `bytes_in_memory`.
    explicit TemporaryFile(std::string folder, std::size_t bytes_in_memory = 0);

    void write(std::string_view bytes);
    void rewind();
    /// Fills the buffer.
    void read(std::span<char> buffer);

private:
    struct Closer {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    void create();
    [[noreturn]] void fail(std::string_view action) const;

    std::string folder_;
    std::size_t bytes_in_memory_;
    std::string memory_;
    std::size_t memory_read_ = 0;
    std::unique_ptr<std::FILE, Closer> file_;
};

/// `$TMPDIR`, or else `/tmp`.
std::string default_temporary_folder();

}  // namespace orthoweave
