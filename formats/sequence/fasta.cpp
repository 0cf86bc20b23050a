#include "formats/sequence/fasta.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

bool is_comment(std::string_view line) { return line.starts_with(';') || line.starts_with('#'); }

std::string why_not_a_base(char letter) {
    if (letter == '-' || letter == '.') {
        return fmt::format("'{}' is a gap character; give the sequences without their alignment", letter);
    }
    if (letter == '>') return "'>' in the middle of a line; were files joined without a final newline?";
    if (letter == '*' || is_upper(to_upper(letter))) {
        return fmt::format("'{}' is not a DNA letter; is this protein, or not a sequence file?", letter);
    }
    if (letter > ' ' && letter <= '~') return fmt::format("'{}' is not a DNA letter", letter);
    return fmt::format("byte 0x{:02x} is not a DNA letter; is this a sequence file?",
                       static_cast<unsigned char>(letter));
}

class SequenceTextReader {
public:
    SequenceTextReader(LineReader& lines, GenomeBuilder& genome) : lines_(lines), genome_(genome) {}

    void read() {
        const auto line = first_sequence_line(lines_);
        if (!line) return;
        lines_.split_long_sequences();
        if (line->starts_with('@')) {
            while (read_fastq_record()) {}
        } else {
            read_fasta();
        }
    }

private:
    void start_record(std::string_view header) { genome_.start_record(header, lines_); }
    void append(std::string_view line) { append_sequence_line(line, lines_, genome_); }

    void read_fasta() {
        while (const auto line = lines_.next()) {
            if (line->starts_with('>')) {
                start_record(line->substr(1));
            } else if (!is_comment(*line)) {
                if (genome_.records_seen() == 0) start_record(name_from_path(lines_.file().name()));
                append(*line);
            }
        }
    }

    bool read_fastq_record() {
        auto line = lines_.next();
        if (!line) return false;
        if (!line->starts_with('@'))
            lines_.fail(fmt::format("a FASTQ record must start with '@', not {}", excerpt(*line)));
        start_record(line->substr(1));
        while ((line = lines_.next()) && !line->starts_with('+')) append(*line);
        if (!line) lines_.fail("the FASTQ record ends before its '+' line; the file may be cut short");

        // Qualities may start with '@' or '+', so only their number tells where they end.
        const Position bases = genome_.record_length();
        Position qualities = 0;
        while (qualities < bases && (line = lines_.next())) {
            qualities += std::ssize(*line);
            genome_.add_qualities(*line);
        }
        if (qualities != bases)
            lines_.fail(fmt::format("the FASTQ record has {} bases but {} qualities", bases, qualities));
        return true;
    }

    LineReader& lines_;
    GenomeBuilder& genome_;
};

}  // namespace

std::optional<std::string_view> first_sequence_line(LineReader& lines) {
    auto line = lines.next();
    while (line && is_comment(*line)) line = lines.next();
    if (line) lines.put_back();
    return line;
}

void append_sequence_line(std::string_view line, const LineReader& lines, GenomeBuilder& genome) {
    while (line.remove_prefix(genome.append(line)), !line.empty()) {
        const char letter = line.front();
        const std::size_t blank = leading_blank(line);
        if (to_upper(letter) == 'U') {
            genome.append(letter == 'U' ? "T" : "t");
        } else if (blank == 0 && (letter < '0' || letter > '9')) {
            lines.fail(why_not_a_base(letter));
        }
        line.remove_prefix(std::max<std::size_t>(blank, 1));
    }
}

void read_fasta_or_fastq(LineReader& lines, GenomeBuilder& genome) {
    SequenceTextReader(lines, genome).read();
}

void write_fasta(const Genome& genome, OutputFile& file, std::span<const RecordSource> sources) {
    constexpr Position line_length = 60;
    std::array<char, line_length + 1> line{};
    for (RecordId id = 0; id < genome.size(); ++id) {
        file.write(fmt::format(">{}\n", sources.empty() ? genome[id].name : sources[id].title));
        const SequenceView sequence = genome.view(id);
        for (Position at = 0; at < sequence.length(); at += line_length) {
            const Interval span{at, std::min(at + line_length, sequence.length())};
            sequence.copy_letters(span, line.data());
            line[span.length()] = '\n';
            file.write({line.data(), static_cast<std::size_t>(span.length() + 1)});
        }
    }
}

}  // namespace orthoweave
