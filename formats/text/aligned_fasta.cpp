#include "formats/text/text_writer.hpp"
#include "formats/text/writers.hpp"
#include "lib/core/error.hpp"

#include <memory>
#include <string>

namespace orthoweave {

namespace {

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
        write_row(query_name(alignment.pairing.query) +
                      (alignment.pairing.strand == Strand::reverse ? " (reverse complement)" : ""),
                  rows.query);
    }
};

}  // namespace

std::unique_ptr<RecordWriter> open_aligned_fasta_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<AlignedFastaWriter>(file, request);
}

}  // namespace orthoweave
