#include "formats/text/sam_roles.hpp"

#include <tuple>

#include "formats/text/sam_lines.hpp"

namespace orthoweave {

SamRoles::SamRoles(std::vector<Line> lines) : lines_(std::move(lines)), places_(lines_.size()) {
    // Each query needs a primary line, even if a filter has left it nothing but rivals.
    constexpr std::size_t none = SIZE_MAX;
    const auto merit = [&](std::size_t i) { return std::pair(!lines_[i].is_rival, lines_[i].score); };
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        if (lines_[i].query >= queries_.size()) queries_.resize(lines_[i].query + 1, {none});
        std::size_t& primary = queries_[lines_[i].query].primary;
        if (primary == none || merit(i) > merit(primary)) primary = i;
    }
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        if (flag(i) != sam_flags::secondary) parts_.push_back(i);
    }
    std::ranges::sort(parts_, {},
                      [&](std::size_t i) { return std::tuple(lines_[i].query, lines_[i].query_begin, i); });
    for (std::size_t place = 0; place < parts_.size(); ++place) {
        places_[parts_[place]] = place;
        Query& query = queries_[lines_[parts_[place]].query];
        if (query.end == 0) query.begin = place;
        query.end = place + 1;
    }
}

int SamRoles::flag(std::size_t line) const {
    if (queries_[lines_[line].query].primary == line) return 0;
    return lines_[line].is_rival ? sam_flags::secondary : sam_flags::supplementary;
}

std::string SamRoles::sa_tag(std::size_t line) const {
    const Query& query = queries_[lines_[line].query];
    if (flag(line) == sam_flags::secondary || query.end - query.begin < 2) return {};
    std::string tag = "\tSA:Z:";
    if (line != query.primary) tag += lines_[query.primary].sa_entry;
    // The line itself is in the window, which slides inwards at either end of the query.
    const std::size_t window = std::min(most_parts_listed + 1, query.end - query.begin);
    const std::size_t first =
        std::clamp(places_[line], query.begin + window / 2, query.end - window + window / 2) - window / 2;
    for (const std::size_t part : std::span(parts_).subspan(first, window)) {
        if (part != line && part != query.primary) tag += lines_[part].sa_entry;
    }
    return tag;
}

}  // namespace orthoweave
