#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/sequence/genome_builder.hpp"
#include "formats/text/parsers.hpp"

namespace orthoweave {

namespace {

/// One line of an `s` stanza, with its line of the `h` stanza.
struct LavSequence {
    std::string name;
    Interval range;
    Strand strand = Strand::forward;
};

/// What the positions of a section count from.
struct Frame {
    RecordId id;
    Position origin;
};

Frame frame_of(const LavSequence& sequence, SequenceNames& names) {
    // A range from the first base is all that LAV ever says of a length.
    const bool whole =
        sequence.range.begin == 0 && !names.genome()->is_complete() && !names.knows(sequence.name);
    const RecordId id = names.id(sequence.name, whole ? sequence.range.end : unknown_length);
    names.check_end(id, sequence.range.end);
    return {id, sequence.strand == Strand::forward ? sequence.range.begin
                                                   : names.needed_length(id) - sequence.range.end};
}

class LavParser {
public:
    explicit LavParser(TextInput& input) : input_(input), lines_(input.lines) {}

    std::optional<Alignment> operator()() {
        while (const auto line = lines_.next()) {
            const auto words = split_words(*line);
            if (!opens_lav(words))
                lines_.fail(fmt::format("expected a stanza of LAV, but found {}", excerpt(*line)));
            if (words[0] == "a") return read_alignment();
            const std::string kind(words[0]);
            if (kind == "s") sequences_.clear();
            for (std::size_t row = 0; const auto content = stanza_line(); ++row) {
                if (kind == "s") sequences_.push_back(parse_sequence(*content));
                if (kind == "h" && row < sequences_.size()) take_name(unquoted(*content), sequences_[row]);
            }
        }
        return std::nullopt;
    }

private:
    std::optional<std::string_view> stanza_line() {
        const auto line = lines_.next();
        if (!line) lines_.fail("the LAV ends inside a stanza; the file is cut short");
        return *line == "}" ? std::nullopt : line;
    }

    LavSequence parse_sequence(std::string_view line) const {
        const std::size_t quote = line.rfind('"');
        const auto numbers = split_words(line.substr(quote + 1));
        if (!line.starts_with('"') || quote == 0 || numbers.size() < 2)
            lines_.fail(fmt::format("expected a file's name in quotes, a start and an end, but found {}",
                                    excerpt(line)));
        std::string_view path = line.substr(1, quote - 1);
        const bool reversed = numbers.size() > 2 ? numbers[2] == "1" : path.ends_with('-');
        if (reversed && path.ends_with('-')) path.remove_suffix(1);
        return {name_from_path(path), lines_.closed_span(numbers[0], numbers[1]),
                reversed ? Strand::reverse : Strand::forward};
    }

    /// A nib, and a sequence with no header, keep the name of the file.
    static void take_name(std::string_view title, LavSequence& sequence) {
        if (title.starts_with('>')) title.remove_prefix(1);
        const std::string_view word = take_word(title);
        if (!word.empty() && !word.starts_with('(') && word.find(".nib:") == std::string_view::npos)
            sequence.name = word;
    }

    Alignment read_alignment() {
        if (sequences_.size() != 2)
            lines_.fail("an alignment of LAV needs an 's' stanza of two lines before it");
        const Frame target = frame_of(sequences_[0], input_.target);
        const Frame query = frame_of(sequences_[1], input_.query);
        Alignment alignment{{target.id, query.id, sequences_[1].strand}};
        std::optional<Score> score;
        while (const auto line = stanza_line()) {
            const auto words = split_words(*line);
            if (words[0] == "s" && words.size() == 2) score = lines_.score(words[1]);
            if (words[0] == "l") add_piece(words, alignment.blocks);
        }
        shift(alignment.blocks, {target.origin, query.origin});
        return input_.finished(std::move(alignment), score, sequences_[0].strand);
    }

    void add_piece(Fields words, std::vector<Block>& blocks) const {
        if (words.size() < 5) lines_.fail("an 'l' line of LAV has two starts, two ends and a percentage");
        const Point begin{lines_.position(words[1]) - 1, lines_.position(words[2]) - 1};
        const Block block{begin.target, begin.query, lines_.position(words[3]) - begin.target};
        const Point done = blocks.empty() ? Point{} : blocks.back().end();
        if (block.length < 0 || block.end().query != lines_.position(words[4]) ||
            begin.target < done.target || begin.query < done.query)
            lines_.fail("the 'l' line is not a gap-free piece that follows the last one");
        append_block(blocks, block);
    }

    TextInput& input_;
    RecordLines& lines_;
    std::vector<LavSequence> sequences_;
};

}  // namespace

bool opens_lav(Fields fields) { return fields.size() == 2 && fields[1] == "{"; }

AlignmentParser open_lav_parser(TextInput& input) { return LavParser(input); }

}  // namespace orthoweave
