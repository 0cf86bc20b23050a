#include "tools/common/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

namespace fs = std::filesystem;

/// A word of a file's first line. It is 0 where there is no limit: the file is absent, or says `max` or -1.
std::int64_t limit_in(const fs::path& file, std::size_t index = 0) {
    std::string line;
    std::getline(std::ifstream(file), line);
    const auto words = split_words(line);
    return index < words.size() ? std::max<std::int64_t>(parse_integer(words[index]).value_or(0), 0) : 0;
}

/// The folders of the process's control groups and of all above them, as any of them may set a limit.
std::vector<fs::path> control_groups(const fs::path& root) {
    std::vector<fs::path> folders;
    std::ifstream memberships(root / "proc/self/cgroup");
    for (std::string id, controllers, path; std::getline(memberships, id, ':') &&
                                            std::getline(memberships, controllers, ':') &&
                                            std::getline(memberships, path);) {
        const bool relevant =
            controllers.empty() || controllers == "memory" || controllers.find("cpu") != std::string::npos;
        if (!relevant) continue;
        folders.push_back(root / "sys/fs/cgroup" / controllers);
        for (const fs::path& part : fs::path(path).relative_path()) folders.push_back(folders.back() / part);
    }
    return folders;
}

}  // namespace

Allowance Allowance::of_this_process(const fs::path& root) {
    cpu_set_t affinity;
    std::int64_t cores = sched_getaffinity(0, sizeof affinity, &affinity) == 0
                             ? CPU_COUNT(&affinity)
                             : sysconf(_SC_NPROCESSORS_ONLN);
    std::uint64_t memory = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0)
            memory = std::min<std::uint64_t>(memory, limit.rlim_cur);
    }

    const auto limit_cores = [&](std::int64_t quota, std::int64_t period) {
        if (quota > 0 && period > 0) cores = std::min(cores, (quota - 1) / period + 1);
    };
    for (const fs::path& group : control_groups(root)) {
        limit_cores(limit_in(group / "cpu.max"), limit_in(group / "cpu.max", 1));
        limit_cores(limit_in(group / "cpu.cfs_quota_us"), limit_in(group / "cpu.cfs_period_us"));
        for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
            if (const std::uint64_t limit = limit_in(group / name); limit > 0)
                memory = std::min(memory, limit);
        }
    }
    return {static_cast<int>(std::max<std::int64_t>(cores, 1)), memory};
}

}  // namespace orthoweave
