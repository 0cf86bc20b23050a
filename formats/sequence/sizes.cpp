#include "formats/sequence/sizes.hpp"

#include <fmt/core.h>

#include "formats/annotation/bed.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

bool opens_sizes(std::string_view line) {
    constexpr std::size_t longest_line = 2000;
    if (line.size() > longest_line || line.starts_with('>') || line.starts_with('@')) return false;
    const auto fields = split_columns(line);
    if (fields.size() < 2 || line.find('\0') != std::string_view::npos) return false;
    // Sequence with no header may have a position after it, but comes in groups of ten letters or more.
    const auto is_bases = [](std::string_view word) {
        return std::ranges::all_of(word, [](char c) { return is_sequence_letter(c) || to_upper(c) == 'U'; });
    };
    if (parse_integer(fields[1])) return fields[0].size() < 10 || !is_bases(fields[0]);
    return is_title_row(fields) && std::ranges::none_of(fields, is_bases) &&
           std::ranges::any_of(fields[1], is_lower) && (fields.size() == 2 || fields[0] == "track");
}

Genome read_sizes(LineReader& lines) {
    Genome genome;
    while (const auto line = lines.next()) {
        const auto fields = split_columns(*line);
        if (is_annotation_comment(*line) || (genome.size() == 0 && is_title_row(fields))) continue;
        if (fields.size() < 2)
            lines.fail(fmt::format("expected a name and a length, but found {}", excerpt(*line)));
        if (genome.find(fields[0]))
            lines.fail(fmt::format("a second sequence is named {}", excerpt(fields[0])));
        genome.declare_record(std::string(fields[0]), lines.position(fields[1], 0));
    }
    return genome;
}

}  // namespace orthoweave
