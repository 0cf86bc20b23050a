#include "lib/strip/choose.hpp"

#include <fnmatch.h>

namespace orthoweave {
namespace {

/// By their class, or where there is none by names such as (CA)n, AT_rich and A-rich.
bool is_simple(const Repeat& repeat) {
    return repeat.classification.starts_with("Simple_repeat") ||
           repeat.classification.starts_with("Low_complexity") ||
           (repeat.classification.empty() && (repeat.name.ends_with(")n") || repeat.name.ends_with("rich")));
}

}  // namespace

bool RepeatChoice::chooses(const Repeat& repeat) const {
    const bool simple = is_simple(repeat);
    const auto matches = [&](const std::vector<std::string>& patterns, const std::string& text) {
        return std::ranges::any_of(patterns, [&](const std::string& pattern) {
            return (!simple || pattern.find_first_of("*?[") == std::string::npos) &&
                   fnmatch(pattern.c_str(), text.c_str(), FNM_CASEFOLD) == 0;
        });
    };
    const bool named = matches(names, repeat.name) || matches(classes, repeat.repeat_class()) ||
                       matches(classes, repeat.classification) || matches(families, repeat.family()) ||
                       matches(families, repeat.classification);
    if (!named && (simple || has_patterns())) return false;
    if (max_divergence && (!repeat.divergence || *repeat.divergence > *max_divergence)) return false;
    return !date_column ||
           (*date_column < repeat.date_marks.size() && repeat.date_marks[*date_column] == '0');
}

}  // namespace orthoweave
