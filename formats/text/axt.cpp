#include "formats/text/axt.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t summary_fields = 9;

class AxtWriter final : public RecordWriter {
public:
    AxtWriter(OutputFile& file, const WriteRequest& request) : file_(file), genomes_(request.genomes) {
        Header header = request.header;
        header.kind = RecordKind::alignments;
        write_text_header(header, genomes_, file_);
    }

    using RecordWriter::write;
    void write(std::span<const Alignment> alignments) override {
        for (const Alignment& alignment : alignments) {
            const Pairing pairing = alignment.pairing;
            if (alignment.inner) file_.write("# inner\n");
            file_.write(fmt::format("{} {} {} {} {} {} {} {} {}\n", count_++,
                                    (*genomes_.target)[pairing.target].name, alignment.begin().target + 1,
                                    alignment.end().target, (*genomes_.query)[pairing.query].name,
                                    alignment.begin().query + 1, alignment.end().query,
                                    strand_sign(pairing.strand), alignment.score));
            write_rows(alignment, *letters_of(alignment, genomes_));
        }
    }

    void finish() override { write_text_end(file_); }

private:
    void write_rows(const Alignment& alignment, const SpanLetters& letters) {
        top_.clear();
        bottom_.clear();
        Point done = alignment.begin();
        for (const Block& block : alignment.blocks) {
            top_.append(letters.target_at({done.target, block.target})).append(block.query - done.query, '-');
            bottom_.append(block.target - done.target, '-')
                .append(letters.query_at({done.query, block.query}));
            top_.append(letters.target_at(block.target_span()));
            bottom_.append(letters.query_at(block.query_span()));
            done = block.end();
        }
        file_.write(top_ += '\n');
        file_.write(bottom_ += "\n\n");
    }

    OutputFile& file_;
    GenomePair genomes_;
    std::uint64_t count_ = 0;
    std::string top_;
    std::string bottom_;
};

std::string read_row(RecordLines& lines, Interval span, std::string& letters) {
    const auto line = lines.next();
    if (!line) lines.fail("the axt record lacks a row; the file may be cut short");
    for (const char letter : *line) {
        if (letter == '-') continue;
        if (!is_sequence_letter(letter))
            lines.fail(fmt::format("{} in an axt row is not a base or '-'", excerpt({&letter, 1})));
        letters += letter;
    }
    if (std::ssize(letters) != span.length()) {
        lines.fail(fmt::format("the axt row has {} bases, but its positions span {}", letters.size(),
                               span.length()));
    }
    return std::string(*line);
}

std::vector<Block> blocks_of_rows(std::string_view top, std::string_view bottom, Point at) {
    std::vector<Block> blocks;
    for (std::size_t column = 0; column < top.size(); ++column) {
        if (top[column] != '-' && bottom[column] != '-') append_block(blocks, {at.target, at.query, 1});
        at.target += top[column] == '-' ? 0 : 1;
        at.query += bottom[column] == '-' ? 0 : 1;
    }
    return blocks;
}

}  // namespace

bool is_axt_summary(std::span<const std::string_view> fields) {
    return fields.size() == summary_fields && (fields[7] == "+" || fields[7] == "-");
}

std::optional<Alignment> read_axt_record(RecordLines& lines) {
    const auto line = lines.next();
    if (!line) return std::nullopt;
    const auto fields = split_words(*line);
    if (fields.size() != summary_fields)
        lines.fail(
            fmt::format("expected the 9 fields that open an axt record, but found {}", excerpt(*line)));
    const auto [pairing, target, query] = lines.parse_place(std::span(fields).subspan<1, 7>());
    Alignment alignment{
        .pairing = pairing, .score = lines.parse_score(fields[8]), .inner = lines.take_inner_mark()};

    SpanLetters letters{.origin = {target.begin, query.begin}};
    const std::string top = read_row(lines, target, letters.target);
    const std::string bottom = read_row(lines, query, letters.query);
    if (top.size() != bottom.size())
        lines.fail(fmt::format("the axt rows have {} and {} columns", top.size(), bottom.size()));
    alignment.blocks = blocks_of_rows(top, bottom, letters.origin);
    if (alignment.blocks.empty()) lines.fail("the axt record aligns no pair of bases");

    if (const GenomePair genomes = lines.genomes(); !genomes.has_bases()) {
        alignment.carried = std::make_shared<SpanLetters>(std::move(letters));
    } else if (const SequencePair views = genomes.views(pairing);
               !spell_the_same(letters.target, views.target.letters(target)) ||
               !spell_the_same(letters.query, views.query.letters(query))) {
        lines.fail(
            "the axt rows do not spell the sequences of --target and --query; give the files that were "
            "aligned");
    }
    return alignment;
}

std::unique_ptr<RecordWriter> open_axt_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<AxtWriter>(file, request);
}

}  // namespace orthoweave
