#include "formats/maps/repeat_map.hpp"

#include <fmt/core.h>

#include <charconv>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view map_version = "1";

bool is_marker(std::span<const std::string_view> words, std::string_view kind) {
    return words.size() >= 3 && words[0] == "#" && words[1] == "orthoweave" && words[2] == kind;
}

void read_sequence_line(const LineReader& lines, std::span<const std::string_view> words, RepeatMap& map) {
    if (map.removed.find(words[1])) lines.fail(fmt::format("sequence {} is listed twice", excerpt(words[1])));
    StripRecord record{.name = std::string(words[1]), .length = lines.position(words[2], 0)};
    if (const auto parsed = std::from_chars(words[3].begin(), words[3].end(), record.checksum, 16);
        parsed.ec != std::errc{} || parsed.ptr != words[3].end()) {
        lines.fail(fmt::format("{} is not a checksum", excerpt(words[3])));
    }
    map.removed.add_record(record.name);
    map.records.push_back(std::move(record));
}

Interval add_span(const LineReader& lines, std::span<const std::string_view> words, Position length,
                  IntervalSet& set) {
    const Interval span{lines.position(words[1], 0), lines.position(words[2], 0)};
    if (span.empty() || span.end > length || (!set.empty() && span.begin < set.back().end)) {
        lines.fail("the interval is empty, out of order or past the end of its sequence; make the map again");
    }
    append_interval(set, span);
    return span;
}

}  // namespace

bool looks_like_repeat_map(LineReader& lines) {
    const auto line = lines.next();
    if (line) lines.put_back();
    return line && is_marker(split_words(*line), "map");
}

RepeatMap read_repeat_map(LineReader& lines) {
    RepeatMap map;
    bool ended = false;
    while (const auto line = lines.next()) {
        const auto words = split_words(*line);
        if (is_marker(words, "map")) {
            if (words.size() < 4 || words[3] != map_version) {
                lines.fail(fmt::format(
                    "the map has version {}, and this program reads version {}; use a newer Orthoweave",
                    excerpt(words.back()), map_version));
            }
            if (!map.records.empty() && !ended) break;
            ended = false;
        } else if (line->starts_with('#')) {
            ended = ended || is_marker(words, "end");
        } else if (words[0] == "sequence" && words.size() == 4) {
            read_sequence_line(lines, words, map);
        } else if (words[0] == "cut" && words.size() == 4 && !map.records.empty()) {
            const Interval span = add_span(lines, words, map.records.back().length, map.records.back().cuts);
            if (std::ssize(words[3]) != span.length() || map.removed.append(words[3]) != words[3].size()) {
                lines.fail(fmt::format("the cut should have {} bases; the map is damaged or cut short",
                                       span.length()));
            }
        } else if (words[0] == "masked" && words.size() == 3 && !map.records.empty()) {
            add_span(lines, words, map.records.back().length, map.records.back().masked);
        } else {
            lines.fail(
                fmt::format("{} is not a line of a repeat map; it is damaged or cut short", excerpt(*line)));
        }
    }
    if (!ended) lines.fail("the map is cut short: '# orthoweave end' is missing");
    return map;
}

void write_repeat_map(const RepeatMap& map, OutputFile& file) {
    file.write(fmt::format("# orthoweave map {}\n", map_version));
    for (RecordId id = 0; id < map.records.size(); ++id) {
        const StripRecord& record = map.records[id];
        file.write(fmt::format("sequence\t{}\t{}\t{:08x}\n", record.name, record.length, record.checksum));
        Position done = 0;
        for (const Interval cut : record.cuts) {
            file.write(fmt::format("cut\t{}\t{}\t{}\n", cut.begin, cut.end,
                                   map.removed.view(id).letters(shifted(cut, done - cut.begin))));
            done += cut.length();
        }
        for (const Interval span : record.masked)
            file.write(fmt::format("masked\t{}\t{}\n", span.begin, span.end));
    }
    file.write("# orthoweave end\n");
}

}  // namespace orthoweave
