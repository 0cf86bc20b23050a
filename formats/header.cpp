#include "formats/header.hpp"

#include <fmt/core.h>

#include <array>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::array<std::string_view, 3> kind_names{"hits", "hsps", "alignments"};

}  // namespace

std::string_view describe(RecordKind kind) {
    constexpr std::array<std::string_view, 3> descriptions{"seed hits", "HSPs", "alignments"};
    return descriptions[static_cast<std::size_t>(kind)];
}

std::string Header::value(std::string_view name) const {
    for (const Settings* values : {&settings, &derived}) {
        if (const auto found = values->find(name); found != values->end()) return found->second;
    }
    return {};
}

std::vector<std::string> Header::to_lines() const {
    std::vector<std::string> lines{fmt::format("records {}", kind_names[static_cast<std::size_t>(kind)]),
                                   "order " + order};
    if (!target_digest.empty()) lines.push_back("target " + target_digest);
    if (!query_digest.empty()) lines.push_back("query " + query_digest);
    for (const auto& [name, value] : settings) lines.push_back(fmt::format("set {} {}", name, value));
    for (const auto& [name, value] : derived) lines.push_back(fmt::format("derived {} {}", name, value));
    for (const std::string& command : commands) lines.push_back("command " + command);
    return lines;
}

void Header::read_line(std::string_view line) {
    const std::string_view keyword = take_word(line);
    if (keyword == "set" || keyword == "derived") {
        const std::string name(take_word(line));
        (keyword == "set" ? settings : derived)[name] = trimmed(line);
        return;
    }
    const std::string_view value = trimmed(line);
    if (keyword == "order") order = value;
    if (keyword == "target") target_digest = value;
    if (keyword == "query") query_digest = value;
    if (keyword == "command") commands.emplace_back(value);
    for (std::size_t i = 0; keyword == "records" && i < kind_names.size(); ++i) {
        if (value == kind_names[i]) kind = static_cast<RecordKind>(i);
    }
}

}  // namespace orthoweave
