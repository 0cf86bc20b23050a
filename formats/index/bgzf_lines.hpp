#pragma once

#include <htslib/bgzf.h>
#include <htslib/kstring.h>

#include <memory>
#include <optional>
#include <string>

#include "lib/core/error.hpp"

namespace orthoweave {

/// HTSlib takes a path such as `data:1.bam` for a URL, but never one that starts with a dot or a slash.
inline std::string local_path(const std::string& path) { return path.starts_with('/') ? path : "./" + path; }

/// The lines of a BGZF file, with the offsets that an index holds.
class BgzfLines {
public:
    explicit BgzfLines(const std::string& path)
        : file_(bgzf_open(local_path(path).c_str(), "r"), bgzf_close) {
        if (!file_ || bgzf_check_EOF(file_.get()) != 1) fail();
    }
    BgzfLines(const BgzfLines&) = delete;
    BgzfLines& operator=(const BgzfLines&) = delete;
    ~BgzfLines() { ks_free(&line_); }

    BGZF* file() { return file_.get(); }
    std::uint64_t offset() const { return bgzf_tell(file_); }

    void seek(std::uint64_t offset) {
        if (bgzf_seek(file_.get(), static_cast<std::int64_t>(offset), SEEK_SET) < 0) fail();
    }

    /// It is valid until the next call.
    std::optional<std::string_view> next() {
        const int length = bgzf_getline(file_.get(), '\n', &line_);
        if (length < -1) fail();
        return length < 0 ? std::nullopt : std::optional(std::string_view(line_.s, line_.l));
    }

private:
    [[noreturn]] static void fail() {
        throw Error(
            "the data is cut short, damaged, or not that of its index; copy or make both files again");
    }

    std::unique_ptr<BGZF, int (*)(BGZF*)> file_;
    kstring_t line_{};
};

}  // namespace orthoweave
