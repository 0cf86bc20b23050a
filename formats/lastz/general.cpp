#include <variant>

#include "formats/io/fields.hpp"
#include "formats/lastz/measures.hpp"
#include "formats/lastz/writers.hpp"
#include "formats/text/cigar.hpp"
#include "formats/text/text_writer.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"

// lastz's table of chosen fields.

namespace orthoweave {

namespace {

constexpr std::string_view default_fields =
    "score,name1,strand1,size1,zstart1,end1,name2,strand2,size2,zstart2,end2,identity,coverage";

using Side = Dialect::Side;

/// One alignment, with what is costly worked out only if a field asks.
class Row {
public:
    Row(const Alignment& of, const TextWriter& by, std::uint64_t index)
        : alignment(of), writer(by), number(index) {}

    const ColumnCounts& counts() {
        return counts_ ? *counts_ : counts_.emplace(count_columns(alignment, writer.genomes()));
    }
    std::shared_ptr<const SpanLetters> letters() const { return letters_of(alignment, writer.genomes()); }
    AlignmentRows rows() const { return rows_of(alignment, *letters()); }
    Point lengths() const { return writer.genomes().known_lengths(alignment.pairing, "a size"); }
    Interval forward_query() const { return writer.forward_query_span(alignment, "a forward position"); }
    Fraction coverage() const { return coverage_of(alignment, writer.genomes()); }
    RecordId id(Side side) const {
        return side == Side::target ? alignment.pairing.target : alignment.pairing.query;
    }

    RecordLabel label(Side side) const { return writer.label(side, id(side)); }
    std::uint64_t record_number(Side side) const { return label(side).input_rank; }

    std::string bases(Side side) const {
        const Genome& genome = side == Side::target ? *writer.genomes().target : *writer.genomes().query;
        if (!genome.has_bases()) throw UsageError("the fields nucs1 and nucs2 need the whole sequences");
        return genome.view(id(side)).letters();
    }

    std::string qualities(Side side) const {
        const std::string_view all = label(side).qualities;
        if (all.empty()) throw UsageError("the fields of qualities need FASTQ");
        return std::string(all);
    }

    std::string aligned_qualities(Side side) const {
        std::string all = qualities(side);
        if (side == Side::query && alignment.pairing.strand == Strand::reverse) std::ranges::reverse(all);
        std::string row = side == Side::target ? rows().target : rows().query;
        Position at = side == Side::target ? alignment.begin().target : alignment.begin().query;
        for (char& letter : row) letter = letter == '-' ? '~' : all[at++];
        return row;
    }

    std::string differences() const {
        auto [text, other] = rows();
        for (std::size_t i = 0; i < text.size(); ++i) {
            const int a = base_code(text[i]);
            const int b = base_code(other[i]);
            const bool gap = text[i] == '-' || other[i] == '-';
            text[i] = gap ? '-' : std::max(a, b) == not_a_base ? 'X' : ".x:x"[a ^ b];
        }
        return text;
    }

    /// Leaves out each length of 1.
    std::string brief_cigar() const {
        std::string text;
        for (const Operation& run : operations_of(alignment, *letters()))
            text += run.length == 1 ? std::string(1, run.code) : cigar_text({&run, 1});
        return text;
    }

    /// How far the sequences would overlap, end to start, if the alignment's diagonal went on.
    std::string shingle() const {
        const Position diagonal = alignment.begin().diagonal();
        const Point size = lengths();
        if (diagonal < 0 && size.query + diagonal < size.target)
            return std::to_string(-size.query - diagonal);
        if (diagonal > 0 && size.target - diagonal < size.query)
            return std::to_string(size.target - diagonal);
        return "NA";
    }

    const Alignment& alignment;
    const TextWriter& writer;
    std::uint64_t number;

private:
    std::optional<ColumnCounts> counts_;
};

using Value = std::variant<Position, std::string>;

std::string lower_case(std::string text) {
    std::ranges::transform(text, text.begin(), to_lower);
    return text;
}
std::string ratio(Fraction fraction) { return fmt::format("{}/{}", fraction.part, fraction.whole); }
std::string percent(Fraction fraction) { return fmt::format("{:.1f}%", fraction.percent()); }
std::string both(Fraction fraction) { return ratio(fraction) + '\t' + percent(fraction); }

struct Field {
    std::string_view name;
    Value (*value)(Row& row);
    std::string_view second_title{};  // of a field that has two columns
};

constexpr auto all_fields = std::to_array<Field>({
    {"name1", [](Row& r) -> Value { return r.writer.target_name(r.id(Side::target)); }},
    {"number1", [](Row& r) -> Value { return std::to_string(r.record_number(Side::target)); }},
    {"strand1", [](Row&) -> Value { return "+"; }},
    {"size1", [](Row& r) -> Value { return r.lengths().target; }},
    {"start1", [](Row& r) -> Value { return r.alignment.begin().target + 1; }},
    {"zstart1", [](Row& r) -> Value { return r.alignment.begin().target; }},
    {"end1", [](Row& r) -> Value { return r.alignment.end().target; }},
    {"length1", [](Row& r) -> Value { return r.alignment.target_span().length(); }},
    {"align1", [](Row& r) -> Value { return r.rows().target; }},
    {"text1", [](Row& r) -> Value { return r.rows().target; }},
    {"qalign1", [](Row& r) -> Value { return r.aligned_qualities(Side::target); }},
    {"nucs1", [](Row& r) -> Value { return r.bases(Side::target); }},
    {"quals1", [](Row& r) -> Value { return r.qualities(Side::target); }},
    {"name2", [](Row& r) -> Value { return r.writer.query_name(r.id(Side::query)); }},
    {"number2", [](Row& r) -> Value { return std::to_string(r.record_number(Side::query)); }},
    {"strand2", [](Row& r) -> Value { return std::string(1, strand_sign(r.alignment.pairing.strand)); }},
    {"size2", [](Row& r) -> Value { return r.lengths().query; }},
    {"start2", [](Row& r) -> Value { return r.alignment.begin().query + 1; }},
    {"zstart2", [](Row& r) -> Value { return r.alignment.begin().query; }},
    {"end2", [](Row& r) -> Value { return r.alignment.end().query; }},
    {"start2+", [](Row& r) -> Value { return r.forward_query().begin + 1; }},
    {"zstart2+", [](Row& r) -> Value { return r.forward_query().begin; }},
    {"end2+", [](Row& r) -> Value { return r.forward_query().end; }},
    {"length2", [](Row& r) -> Value { return r.alignment.query_span().length(); }},
    {"align2", [](Row& r) -> Value { return r.rows().query; }},
    {"text2", [](Row& r) -> Value { return r.rows().query; }},
    {"qalign2", [](Row& r) -> Value { return r.aligned_qualities(Side::query); }},
    {"nucs2", [](Row& r) -> Value { return r.bases(Side::query); }},
    {"quals2", [](Row& r) -> Value { return r.qualities(Side::query); }},
    {"nmatch", [](Row& r) -> Value { return r.counts().matches; }},
    {"nmismatch", [](Row& r) -> Value { return r.counts().mismatches; }},
    {"npair", [](Row& r) -> Value { return identity_of(r.counts()).whole; }},
    {"ncolumn", [](Row& r) -> Value { return r.counts().columns(); }},
    {"ngap", [](Row& r) -> Value { return r.counts().gaps; }},
    {"cgap", [](Row& r) -> Value { return r.counts().gap_columns; }},
    {"diff", [](Row& r) -> Value { return r.differences(); }},
    {"cigar", [](Row& r) -> Value { return cigar_text(operations_of(r.alignment)); }},
    {"cigar-", [](Row& r) -> Value { return lower_case(cigar_text(operations_of(r.alignment))); }},
    {"cigarx", [](Row& r) -> Value { return r.brief_cigar(); }},
    {"cigarx-", [](Row& r) -> Value { return lower_case(r.brief_cigar()); }},
    {"cigarx1", [](Row& r) -> Value { return cigar_text(operations_of(r.alignment, *r.letters())); }},
    {"cigarx1-", [](Row& r) -> Value { return cigar_text(operations_of(r.alignment, *r.letters())); }},
    {"diagonal", [](Row& r) -> Value { return r.alignment.begin().diagonal(); }},
    {"shingle", [](Row& r) -> Value { return r.shingle(); }},
    {"score", [](Row& r) -> Value { return r.alignment.score; }},
    {"identity", [](Row& r) -> Value { return both(identity_of(r.counts())); }, "idPct"},
    {"idfrac", [](Row& r) -> Value { return ratio(identity_of(r.counts())); }},
    {"id%", [](Row& r) -> Value { return percent(identity_of(r.counts())); }},
    {"blastid%", [](Row& r) -> Value { return fmt::format("{:.2f}", Fraction{r.counts().matches, r.counts().columns()}.percent()); }},
    {"coverage", [](Row& r) -> Value { return both(r.coverage()); }, "covPct"},
    {"covfrac", [](Row& r) -> Value { return ratio(r.coverage()); }},
    {"cov%", [](Row& r) -> Value { return percent(r.coverage()); }},
    {"continuity", [](Row& r) -> Value { return both(continuity_of(r.counts())); }, "conPct"},
    {"confrac", [](Row& r) -> Value { return ratio(continuity_of(r.counts())); }},
    {"con%", [](Row& r) -> Value { return percent(continuity_of(r.counts())); }},
    {"gaprate", [](Row& r) -> Value { return both({r.counts().gap_columns, r.counts().pairs()}); }, "gapPct"},
    {"number", [](Row& r) -> Value { return std::to_string(r.number + 1); }},
    {"znumber", [](Row& r) -> Value { return std::to_string(r.number); }},
});

std::vector<const Field*> fields_named(std::string_view list) {
    std::vector<const Field*> fields;
    for (const std::string_view name : split_list(list)) {
        fields.push_back(std::ranges::find(all_fields, name, &Field::name));
        if (fields.back() == all_fields.end())
            throw UsageError(
                fmt::format("{} is not a field of general; orthoweave-formats(5) lists them", excerpt(name)));
    }
    if (fields.empty()) throw UsageError("name some fields after 'general:'");
    return fields;
}

class GeneralWriter final : public TextWriter {
public:
    GeneralWriter(OutputFile& file, const WriteRequest& request) : TextWriter(file, request) {
        const std::size_t colon = request.variant.find(':');
        fields_ =
            fields_named(colon == std::string::npos ? default_fields
                                                    : std::string_view(request.variant).substr(colon + 1));
        std::vector<std::string_view> titles;
        for (const Field* field : fields_) {
            titles.push_back(field->name);
            if (!field->second_title.empty()) titles.push_back(field->second_title);
        }
        if (!is_bare()) print("#{}\n", fmt::join(titles, "\t"));
    }

private:
    void write_one(const Alignment& alignment) override {
        Row row(alignment, *this, count_++);
        std::vector<std::string> cells;
        cells.reserve(fields_.size());
        for (const Field* field : fields_)
            cells.push_back(
                std::visit([](const auto& value) { return fmt::to_string(value); }, field->value(row)));
        print("{}\n", fmt::join(cells, "\t"));
    }

    std::vector<const Field*> fields_;
    std::uint64_t count_ = 0;
};

}  // namespace

void check_general_fields(std::string_view list) { fields_named(list); }

std::unique_ptr<RecordWriter> open_general_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<GeneralWriter>(file, request);
}

}  // namespace orthoweave
