#include "tools/alnview/places.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include "lib/core/error.hpp"
#include "lib/core/nearest_name.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

bool matches(const std::string& pattern, const std::string& name) {
    return pattern == name || fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

}  // namespace

void Places::add_patterns(const std::string& list) {
    std::vector<std::string>& patterns = patterns_.emplace_back(1, list);  // a name may hold a comma
    for (const std::string_view pattern : split_list(list)) patterns.emplace_back(pattern);
}

bool Places::admits(const Genome::Record& record, Interval span, Strand strand) const {
    const auto names_it = [&](const std::vector<std::string>& patterns) {
        return std::ranges::any_of(patterns,
                                   [&](const std::string& pattern) { return matches(pattern, record.name); });
    };
    return (patterns_.empty() || std::ranges::any_of(patterns_, names_it)) &&
           (regions_.empty() || !overlapping(windows(record, strand), span).empty());
}

IntervalSet Places::windows(const Genome::Record& record, Strand strand) const {
    IntervalSet whole{{0, max_position}};
    if (regions_.empty()) return whole;
    std::vector<Interval> spans;
    for (const RegionFlag& region : regions_) {
        if (const Interval span = region.span_in(record.name); !span.empty()) spans.push_back(span);
    }
    IntervalSet set = united(std::move(spans));
    if (strand == Strand::forward || set.empty() || set == whole) return set;
    if (record.length == unknown_length)
        throw UsageError(fmt::format(
            "{} needs the lengths of the sequences, which the input lacks; give --target and --query",
            region_flag_));
    return on_other_strand(std::move(set), record.length);
}

std::vector<Interval> Places::spans_by_written_name(std::string_view name) const {
    std::vector<Interval> spans;
    for (std::size_t dot = 0; dot != std::string_view::npos; name.remove_prefix(dot + 1)) {
        for (const RegionFlag& region : regions_) {
            if (const Interval span = region.span_in(name); !span.empty()) spans.push_back(span);
        }
        dot = name.find('.');
    }
    return spans;
}

void Places::require_regions(const Genome& genome, std::span<const std::string> more_names) const {
    for (const RegionFlag& region : regions_) region.require_sequence(genome, more_names);
}

void Places::check_patterns(const Genome& genome, std::span<const std::string> more_names,
                            const Warn& warn) const {
    if (patterns_.empty()) return;
    std::vector<std::string> names(more_names.begin(), more_names.end());
    for (const Genome::Record& record : genome) names.push_back(record.name);
    const auto is_found = [&](const std::string& pattern) {
        return std::ranges::any_of(names, [&](const std::string& name) { return matches(pattern, name); });
    };
    for (const std::vector<std::string>& patterns : patterns_) {
        if (names.empty() || is_found(patterns.front())) continue;
        for (const std::string& pattern : std::span(patterns).subspan(1)) {
            if (!is_found(pattern))
                warn(fmt::format("{}: no sequence of the input matches {}; the nearest name is {}",
                                 name_flag_, excerpt(pattern),
                                 excerpt(nearest_name(
                                     pattern, std::vector<std::string_view>(names.begin(), names.end())))));
        }
    }
}

}  // namespace orthoweave
