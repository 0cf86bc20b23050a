#pragma once

#include <cstdint>
#include <filesystem>

namespace orthoweave {

/// What the process may use, given the machine, its affinity, its limits and its control groups (v1 or v2).
struct Allowance {
    int cores = 1;
    std::uint64_t memory = 0;

    /// `root` is where `proc` and `sys` are found.
    static Allowance of_this_process(const std::filesystem::path& root = "/");
};

}  // namespace orthoweave
