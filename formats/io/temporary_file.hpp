#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace orthoweave {

/// Written, then read once. It has no name, so even a killed process leaves none behind.
class TemporaryFile {
public:
    explicit TemporaryFile(std::string folder);

    void write(std::string_view bytes);
    void rewind();
    /// Fills the buffer.
    void read(std::span<char> buffer);

private:
    struct Closer {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    [[noreturn]] void fail(std::string_view action) const;

    std::string folder_;
    std::unique_ptr<std::FILE, Closer> file_;
};

/// `$TMPDIR`, or else `/tmp`.
std::string default_temporary_folder();

}  // namespace orthoweave
