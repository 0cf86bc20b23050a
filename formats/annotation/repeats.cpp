#include "formats/annotation/repeats.hpp"

#include <utility>

#include <fmt/core.h>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t out_fields = 14;  // without the ID, which old files lack

bool is_out_title(std::span<const std::string_view> fields) {
    return fields.size() > 3 && (fields[1] == "perc" || fields[1] == "div.");
}

bool says_none_found(std::string_view line) { return line.starts_with("There were no repetitive sequences"); }

bool is_out_row(std::span<const std::string_view> fields) {
    return fields.size() >= out_fields && (fields[8] == "+" || fields[8] == "C") && parse_integer(fields[0]);
}

}  // namespace

RepeatReader::RepeatReader(const std::string& path, const Genome& genome, Warn warn)
    : file_(path), genome_(genome), warn_(std::move(warn)) {
    auto line = lines_.next();
    while (line && is_annotation_comment(*line)) line = lines_.next();
    if (!line) file_.fail("there is nothing in it, so the step that wrote it has probably failed");
    lines_.put_back();
    const auto fields = split_words(*line);
    is_bed_ = !is_out_title(fields) && !is_out_row(fields) && !says_none_found(*line);
}

std::optional<Repeat> RepeatReader::next_bed_row(std::string_view& sequence) {
    const auto row = bed_.next();
    if (!row) return std::nullopt;
    sequence = row->sequence();
    const std::string_view name = row->name();
    const std::size_t mark = name.find('#');
    Repeat repeat{.span = row->span, .strand = row->strand(), .name = std::string(name.substr(0, mark))};
    if (mark != std::string_view::npos) repeat.classification = name.substr(mark + 1);
    // RepeatMasker's own BED goes on with the class, the family and the divergence.
    if (const auto& fields = row->fields;
        fields.size() >= 8 && fields[6] != "." && !parse_integer(fields[6])) {
        repeat.classification = fmt::format("{}/{}", fields[6], fields[7]);
        if (fields.size() >= 9) repeat.divergence = parse_real(fields[8]);
    }
    return repeat;
}

std::optional<Repeat> RepeatReader::next_out_row(std::string_view& sequence) {
    while (const auto line = lines_.next()) {
        const auto fields = split_words(*line);
        if (is_annotation_comment(*line) || is_out_title(fields) || says_none_found(*line)) continue;
        if (!is_out_row(fields)) {
            lines_.fail(fmt::format(
                "a row of RepeatMasker's .out has at least 14 fields, the ninth + or C, but this is {}",
                excerpt(*line)));
        }
        sequence = fields[4];
        Repeat repeat{.span = lines_.closed_span(fields[5], fields[6]),
                      .strand = fields[8] == "C" ? Strand::reverse : Strand::forward,
                      .name = std::string(fields[9]),
                      .classification = std::string(fields[10]),
                      .divergence = parse_real(fields[1])};
        if (!repeat.divergence)
            lines_.fail(fmt::format("{} is not a percentage of divergence", excerpt(fields[1])));
        for (const std::string_view extra : std::span(fields).subspan(out_fields)) {
            if (extra == "0" || extra == "X" || extra == "?" || extra == "-") repeat.date_marks += extra;
        }
        return repeat;
    }
    return std::nullopt;
}

std::optional<Repeat> RepeatReader::next() {
    std::string_view sequence;
    while (auto repeat = is_bed_ ? next_bed_row(sequence) : next_out_row(sequence)) {
        const auto id = genome_.find(sequence);
        if (!id) {
            if (unplaced_++ == 0) first_unplaced_ = excerpt(sequence);
            continue;
        }
        if (const Position length = genome_[*id].length;
            length != unknown_length && repeat->span.end > length) {
            lines_.fail(
                fmt::format("end {} is past the end of {} ({} bases); is the annotation of another assembly?",
                            repeat->span.end, sequence, length));
        }
        any_placed_ = true;
        repeat->record = *id;
        return repeat;
    }
    if (unplaced_ > 0 && !any_placed_) {
        file_.fail(
            fmt::format("none of its sequences, such as {}, is in the genome; the names must be the same",
                        first_unplaced_));
    }
    if (unplaced_ > 0) {
        warn_(fmt::format("{}: {} rows lie on sequences that are not in the genome, such as {}", file_.name(),
                          std::exchange(unplaced_, 0), first_unplaced_));
    }
    return std::nullopt;
}

void write_repeats(std::span<const Repeat> repeats, const Genome& genome, OutputFile& file) {
    file.write(
        "   SW  perc perc perc  query      position in query              matching  repeat          position "
        "in repeat\n"
        "score  div. del. ins.  sequence     begin      end     (left)    repeat    class/family    begin  "
        "end (left)  ID\n\n");
    std::uint64_t id = 0;
    for (const Repeat& repeat : repeats) {
        const Position length = repeat.span.length();
        const bool forward = repeat.strand == Strand::forward;
        file.write(fmt::format(
            "{:5} {:5.1f}  0.0  0.0  {:9} {:8} {:8} {:>10} {}  {:9} {:15} {} {}\n", length,
            repeat.divergence.value_or(0), genome[repeat.record].name, repeat.span.begin + 1, repeat.span.end,
            fmt::format("({})", genome[repeat.record].length - repeat.span.end), forward ? '+' : 'C',
            repeat.name, repeat.classification,
            forward ? fmt::format("    1 {:5}   (0)", length) : fmt::format("  (0) {:5}     1", length),
            ++id));
    }
}

}  // namespace orthoweave
