#include "formats/lastz/writers.hpp"
#include "formats/text/text_writer.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

char column_mark(char target, char query) {
    if (target == '-' || query == '-') return '-';
    if (std::max(base_code(target), base_code(query)) == not_a_base) return ' ';
    return "| : "[base_code(target) ^ base_code(query)];
}

/// Rows of 50 columns, for people. The query's positions count along its forward strand.
class ReadableWriter final : public TextWriter {
public:
    ReadableWriter(OutputFile& file, const WriteRequest& request) : TextWriter(file, request) {
        file.write(dialect().readable_opening(request));
    }

private:
    void write_one(const Alignment& alignment) override {
        constexpr std::size_t width = 50;
        const Pairing pairing = alignment.pairing;
        const AlignmentRows rows = rows_of(alignment, *letters_of(alignment, genomes()));
        const bool backwards =
            pairing.strand == Strand::reverse && (*genomes().query)[pairing.query].length != unknown_length;
        const std::string_view strand = pairing.strand == Strand::forward ? ""
                                        : backwards                       ? ", minus strand"
                                                                          : ", along its reverse complement";
        file().write(dialect().readable_title(fmt::format("{} against {}{}\n", target_name(pairing.target),
                                                          query_name(pairing.query), strand)));
        print("score:{} length:({} {})\n\n", alignment.score, alignment.target_span().length(),
              alignment.query_span().length());
        // In this format alone, lastz counts from the start of a range.
        const Point origin{label(Dialect::target, pairing.target).range.begin,
                           label(Dialect::query, pairing.query).range.begin};
        Point at = alignment.begin();
        for (std::size_t column = 0; column < rows.target.size(); column += width) {
            const std::string target = rows.target.substr(column, width);
            const std::string query = rows.query.substr(column, width);
            std::string marks = target;
            std::ranges::transform(target, query, marks.begin(), column_mark);
            print("{:10} {}\n{:10} {}\n{:10} {}\n\n", at.target + 1 - origin.target, target, "", marks,
                  (backwards ? (*genomes().query)[pairing.query].length - at.query : at.query + 1) -
                      origin.query,
                  query);
            at.target += std::ssize(target) - std::ranges::count(target, '-');
            at.query += std::ssize(query) - std::ranges::count(query, '-');
        }
    }
};

}  // namespace

std::unique_ptr<RecordWriter> open_readable_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<ReadableWriter>(file, request);
}

}  // namespace orthoweave
