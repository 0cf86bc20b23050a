#include "formats/sequence/flat_file.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/sequence/fasta.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

struct Entry {
    std::string name;
    std::optional<Position> length;
};

/// `LOCUS name 3919 bp ...`, or `ID accession; SV 1; ...; 3919 BP.`
Entry parse_first_line(std::string_view line, const LineReader& lines) {
    std::string text(line);
    std::ranges::replace(text, ';', ' ');
    const auto words = split_words(text);
    Entry entry{words.size() > 1 ? std::string(words[1]) : ""};
    if (words.size() > 3 && words[2] == "SV" && parse_integer(words[3]))
        entry.name += fmt::format(".{}", words[3]);
    for (std::size_t i = 2; i < words.size(); ++i) {
        if (words[i] == "aa" || words[i] == "AA.") lines.fail("the entry is a protein; DNA is needed");
        if (words[i] == "bp" || words[i] == "BP.") entry.length = parse_integer(words[i - 1]);
    }
    return entry;
}

void read_entry(Entry entry, LineReader& lines, GenomeBuilder& genome) {
    bool in_sequence = false;
    std::string upper;
    while (auto line = lines.next()) {
        if (line->starts_with("//")) {
            if (!in_sequence)
                lines.fail(
                    fmt::format("entry {} has no sequence; fetch it with its bases", excerpt(entry.name)));
            if (entry.length && entry.length != genome.record_length()) {
                lines.fail(fmt::format("entry {} has {} bases, but its first line says {}",
                                       excerpt(entry.name), genome.record_length(), *entry.length));
            }
            return;
        }
        if (in_sequence) {
            upper = *line;
            for (char& letter : upper) letter = to_upper(letter);
            append_sequence_line(upper, lines, genome);
            continue;
        }
        const std::string_view keyword = take_word(*line);
        const std::string_view value = take_word(*line);
        if ((keyword == "VERSION" || keyword == "SV") && value.size() > 1) entry.name = value;
        in_sequence = keyword == "ORIGIN" || (keyword == "SQ" && value == "Sequence");
        if (in_sequence) genome.start_record(entry.name, lines);
    }
    lines.fail(fmt::format("entry {} has no closing '//'; the file may be cut short", excerpt(entry.name)));
}

}  // namespace

bool opens_flat_file(std::string_view line) {
    const std::string_view keyword = take_word(line);
    return (keyword == "LOCUS" || keyword == "ID") && !line.empty();
}

void read_flat_file(LineReader& lines, GenomeBuilder& genome) {
    while (const auto line = lines.next()) {
        if (!opens_flat_file(*line))
            lines.fail(fmt::format("an entry opens with LOCUS or ID, not {}", excerpt(*line)));
        read_entry(parse_first_line(*line, lines), lines, genome);
    }
}

}  // namespace orthoweave
