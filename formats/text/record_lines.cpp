#include "formats/text/record_lines.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/io/fields.hpp"
#include "formats/sequence/checksum.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view opening = "# orthoweave text";
constexpr std::string_view text_version = "1";
constexpr std::string_view cut_short =
    "the records are cut short: '# orthoweave end' is missing, so the step that wrote them did not finish";

}  // namespace

void write_text_header(Header header, const GenomePair& genomes, OutputFile& file) {
    header.settings.erase("memory");  // it does not change the records, so it must not change the bytes
    if (genomes.has_bases()) {
        header.target_digest = genome_digest(*genomes.target);
        header.query_digest = genome_digest(*genomes.query);
    }
    file.write(fmt::format("{} {}\n", opening, text_version));
    for (const std::string& line : header.to_lines()) file.write(fmt::format("# {}\n", line));
}

void write_text_end(OutputFile& file) { file.write("# orthoweave end\n"); }

RecordLines::RecordLines(InputFile& file) : lines_(file) {
    if (const auto start = file.peek(opening.size()); !start.empty() && opening.starts_with(start))
        file.fail(cut_short);
    if (next()) put_back();
    in_first_header_ = false;
}

void RecordLines::use_genomes(const GenomePair& supplied) {
    if (supplied.target) target_ = {target_.flag, nullptr, supplied.target};
    if (supplied.query) query_ = {query_.flag, nullptr, supplied.query};
}

std::optional<std::string_view> RecordLines::next() {
    while (const auto line = lines_.next()) {
        if (!line->starts_with('#')) return line;
        read_comment(line->substr(1));
    }
    if (awaiting_end_) fail(cut_short);
    return std::nullopt;
}

void RecordLines::read_comment(std::string_view comment) {
    const auto words = split_words(comment);
    const bool ours = words.size() >= 2 && words[0] == "orthoweave";
    if (ours && words[1] == "end") {
        awaiting_end_ = false;
    } else if (ours && words[1] == "text") {
        if (awaiting_end_ || words.size() < 3) fail(cut_short);
        if (words[2] != text_version) {
            fail(fmt::format(
                "the text has version {}, and this program reads version {}; use a newer Orthoweave",
                excerpt(words[2]), text_version));
        }
        awaiting_end_ = true;
        if (in_first_header_) header_.emplace();
    } else if (words.size() == 1 && words[0] == "inner") {
        inner_mark_ = true;
    } else if (in_first_header_ && awaiting_end_) {
        header_->read_line(comment);
    }
}

RecordId RecordLines::parse_name(Side& side, std::string_view name) const {
    if (const auto id = side.genome->find(name)) return *id;
    if (!side.collected) fail(fmt::format("sequence {} is not in {}", excerpt(name), side.flag));
    return side.collected->declare_record(std::string(name), unknown_length);
}

Interval RecordLines::parse_span(const Genome::Record& record, std::string_view start,
                                 std::string_view end) const {
    const Interval span = lines_.closed_span(start, end);
    if (record.length != unknown_length && span.end > record.length) {
        fail(fmt::format("end {} is past the end of {} ({} bases)", span.end, record.name, record.length));
    }
    return span;
}

RecordLines::Place RecordLines::parse_place(std::span<const std::string_view, 7> fields) {
    if (fields[6] != "+" && fields[6] != "-")
        fail(fmt::format("the strand is {}, not + or -", excerpt(fields[6])));
    const Pairing pairing{parse_name(target_, fields[0]), parse_name(query_, fields[3]),
                          fields[6] == "+" ? Strand::forward : Strand::reverse};
    return {pairing, parse_span((*target_.genome)[pairing.target], fields[1], fields[2]),
            parse_span((*query_.genome)[pairing.query], fields[4], fields[5])};
}

Score RecordLines::parse_score(std::string_view field) const {
    constexpr double largest = 1e15;
    const auto value = parse_real(field);
    if (!value || std::abs(*value) > largest) fail(fmt::format("{} is not a score", excerpt(field)));
    return std::llround(*value);
}

}  // namespace orthoweave
