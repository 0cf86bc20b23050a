#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/settings.hpp"

namespace orthoweave {

enum class RecordKind { hits, hsps, alignments };

/// As a message would say it.
std::string_view describe(RecordKind kind);

/// What a stream, or our text form of it, says about its records.
struct Header {
    RecordKind kind = RecordKind::alignments;
    std::string order = "none";
    Settings settings;
    Settings derived;  // values that follow from `settings`, and will change with them
    std::vector<std::string> commands;
    std::string target_digest;
    std::string query_digest;

    /// Of a parameter, set or derived; empty if there is none.
    std::string value(std::string_view name) const;

    std::vector<std::string> to_lines() const;
    /// Takes in one of `to_lines()`. Any other line is ignored, so that later versions can add some.
    void read_line(std::string_view line);

    bool operator==(const Header&) const = default;
};

}  // namespace orthoweave
