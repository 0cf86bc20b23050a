#include "lib/core/nearest_name.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

/// Only so much of a name is compared, so that a long one cannot make a search slow.
constexpr std::size_t compared_letters = 100;

std::string folded_name(std::string_view name) {
    std::string folded(name.substr(0, compared_letters));
    for (char& letter : folded) letter = to_lower(letter);
    return folded;
}

/// Whether the longer name is the shorter one with a prefix, or with a suffix after a dot or an underscore.
bool extends_name(std::string_view longer, std::string_view shorter) {
    if (longer.size() <= shorter.size()) return false;
    const std::string_view prefix = longer.substr(0, longer.size() - shorter.size());
    const char next = longer[shorter.size()];
    return (longer.ends_with(shorter) &&
            (prefix.ends_with("chr") || prefix.ends_with('.') || prefix.ends_with('#'))) ||
           (longer.starts_with(shorter) && (next == '.' || next == '_'));
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t best =
                std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row.back();
}

}  // namespace

std::string_view nearest_name(std::string_view wanted, std::span<const std::string_view> names) {
    const std::string typed = folded_name(wanted);
    return std::ranges::min(names, {}, [&](std::string_view candidate) {
        const std::string name = folded_name(candidate);
        const bool is_variant = name == typed || extends_name(name, typed) || extends_name(typed, name);
        return std::pair(!is_variant, edit_distance(typed, name));
    });
}

}  // namespace orthoweave
