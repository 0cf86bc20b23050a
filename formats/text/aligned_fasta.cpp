#include "formats/io/fields.hpp"
#include "formats/text/parsers.hpp"
#include "formats/text/rows.hpp"
#include "formats/text/text_writer.hpp"
#include "formats/text/writers.hpp"
#include "lib/core/error.hpp"

#include <memory>
#include <string>

namespace orthoweave {

namespace {

constexpr std::string_view minus_strand_mark = " (reverse complement)";

/// Two rows for each alignment, each of its whole sequence, with what lies outside the alignment against
/// gaps.
class AlignedFastaWriter final : public TextWriter {
public:
    using TextWriter::TextWriter;

private:
    void write_one(const Alignment& alignment) override {
        constexpr std::size_t width = 60;
        if (!genomes().has_bases())
            throw UsageError("aligned FASTA needs the whole sequences; give --target and --query");
        const SequencePair pair = genomes().views(alignment.pairing);
        AlignmentRows rows;
        const auto add_unaligned = [&](Point from, Point to) {
            rows.target +=
                pair.target.letters({from.target, to.target}) + std::string(to.query - from.query, '-');
            rows.query +=
                std::string(to.target - from.target, '-') + pair.query.letters({from.query, to.query});
        };
        add_unaligned({}, alignment.begin());
        const AlignmentRows aligned = rows_of(alignment, *letters_of(alignment, genomes()));
        rows.target += aligned.target;
        rows.query += aligned.query;
        add_unaligned(alignment.end(), {pair.target.length(), pair.query.length()});
        const auto write_row = [&](const std::string& title, std::string_view row) {
            print(">{}\n", title);
            for (std::size_t at = 0; at < row.size(); at += width) print("{}\n", row.substr(at, width));
        };
        write_row(target_name(alignment.pairing.target), rows.target);
        write_row(query_name(alignment.pairing.query)
                      .append(alignment.pairing.strand == Strand::reverse ? minus_strand_mark : ""),
                  rows.query);
    }
};

/// Each two rows are an alignment, unless the species choose two rows of many.
class AlignedFastaParser {
public:
    explicit AlignedFastaParser(TextInput& input) : input_(input), lines_(input.lines) {}

    std::optional<Alignment> operator()() {
        while (std::optional<Row> first = read_row()) {
            if (!input_.species.empty()) {
                if (auto alignment = read_species(std::move(*first))) return alignment;
                continue;
            }
            std::optional<Row> second = read_row();
            if (!second || second->text.size() != first->text.size()) {
                lines_.fail(
                    "expected two rows of equal length, but found sequences; they go to seed, and an "
                    "alignment of more rows needs --species");
            }
            if (!std::ranges::equal(first->text, second->text,
                                    [](char a, char b) { return a != '-' || b != '-'; })) {
                throw UsageError(
                    fmt::format("{}: a column has no base, so the alignment has more rows than two; "
                                "choose the target and the query with --species A,B",
                                lines_.location()));
            }
            if (input_.query.knows(first->name) && !input_.target.knows(first->name) &&
                input_.target.knows(second->name))
                std::swap(first, second);
            if (auto alignment = pair_rows(*first, *second)) return alignment;
        }
        return std::nullopt;
    }

private:
    struct Row {
        std::string name;
        Strand strand;
        std::string text;
        Position bases = 0;
    };

    std::optional<Row> read_row() {
        auto line = lines_.next();
        if (!line) return std::nullopt;
        std::string_view title = line->substr(1);
        Row row{std::string(take_word(title)),
                line->ends_with(minus_strand_mark) ? Strand::reverse : Strand::forward};
        while ((line = lines_.next()) && !line->starts_with('>')) {
            for (const std::string_view word : split_words(*line)) {
                std::string letters(word);
                std::ranges::replace(letters, '.', '-');
                const Position bases = std::ssize(letters) - std::ranges::count(letters, '-');
                check_row(letters, bases, lines_);
                row.text += letters;
                row.bases += bases;
            }
        }
        if (line) lines_.put_back();
        return row;
    }

    /// Reads on until it has a row of each.
    std::optional<Alignment> read_species(Row first) {
        std::array<std::optional<Row>, 2> chosen;
        std::vector<std::string> names;
        for (std::optional<Row> row = std::move(first); row; row = read_row()) {
            names.push_back(row->name);
            for (const std::size_t side : {0, 1}) {
                if (chosen[side] || !is_of_species(row->name, input_.species[side])) continue;
                chosen[side] = std::move(row);
                break;
            }
            if (!chosen[0] || !chosen[1]) continue;
            has_found_species_ = true;
            return pair_rows(*chosen[0], *chosen[1]);
        }
        if (has_found_species_ && !chosen[0] && !chosen[1]) return std::nullopt;
        throw UsageError(fmt::format("{}: --species names {}, but the rows are {}", lines_.file().name(),
                                     excerpt(input_.species[chosen[0] ? 1 : 0]), fmt::join(names, ", ")));
    }

    std::optional<Alignment> pair_rows(const Row& target, const Row& query) {
        const Pairing pairing{input_.target.id(target.name, target.bases),
                              input_.query.id(query.name, query.bases), query.strand};
        Alignment alignment = alignment_of_rows(pairing, {}, target.text, query.text, lines_);
        if (alignment.blocks.empty()) return std::nullopt;
        return input_.finished(std::move(alignment), std::nullopt, target.strand);
    }

    TextInput& input_;
    RecordLines& lines_;
    bool has_found_species_ = false;
};

}  // namespace

bool opens_aligned_fasta(Fields fields) { return fields[0].starts_with('>'); }

AlignmentParser open_aligned_fasta_parser(TextInput& input) { return AlignedFastaParser(input); }

std::unique_ptr<RecordWriter> open_aligned_fasta_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<AlignedFastaWriter>(file, request);
}

}  // namespace orthoweave
