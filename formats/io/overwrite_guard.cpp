#include "formats/io/overwrite_guard.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <map>
#include <mutex>
#include <optional>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

enum class FileUse { input, output };

std::mutex file_uses_mutex;
std::optional<std::map<std::pair<dev_t, ino_t>, FileUse>> file_uses;

void note_use(const struct stat& status, FileUse use, const std::string& name) {
    const std::lock_guard lock(file_uses_mutex);
    if (!file_uses || !S_ISREG(status.st_mode)) return;
    if (file_uses->try_emplace({status.st_dev, status.st_ino}, use).first->second != use)
        throw UsageError(
            fmt::format("{}: the output would overwrite this input; give it another name", name));
}

}  // namespace

void guard_against_overwriting() { file_uses.emplace(); }

void note_input(int descriptor, const std::string& name) {
    if (struct stat status{}; fstat(descriptor, &status) == 0) note_use(status, FileUse::input, name);
}

void note_output(const std::string& path) {
    // Another hard link of an input is not that input: replacing it leaves the input as it is.
    if (struct stat status{}; path != "-" && stat(path.c_str(), &status) == 0 && status.st_nlink == 1)
        note_use(status, FileUse::output, path);
}

}  // namespace orthoweave
