#include "formats/text/paf.hpp"

#include <fmt/format.h>

#include <iterator>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

std::string cigar(const Alignment& alignment) {
    std::string text;
    const auto add = [&](Position length, char operation) {
        if (length > 0) fmt::format_to(std::back_inserter(text), "{}{}", length, operation);
    };
    Point done = alignment.begin();
    for (const Block& block : alignment.blocks) {
        add(block.target - done.target, 'D');
        add(block.query - done.query, 'I');
        add(block.length, 'M');
        done = block.end();
    }
    return text;
}

class PafWriter final : public RecordWriter {
public:
    PafWriter(OutputFile& file, GenomePair genomes) : file_(file), genomes_(std::move(genomes)) {}

    using RecordWriter::write;
    void write(std::span<const Alignment> alignments) override {
        for (const Alignment& alignment : alignments) write_line(alignment);
    }

    void finish() override {}

private:
    void write_line(const Alignment& alignment) {
        const Genome::Record& target = (*genomes_.target)[alignment.pairing.target];
        const Genome::Record& query = (*genomes_.query)[alignment.pairing.query];
        genomes_.known_lengths(alignment.pairing, "PAF");
        const Strand strand = alignment.pairing.strand;
        const Interval in_target = alignment.target_span();
        const Interval in_query = strand == Strand::forward
                                      ? alignment.query_span()
                                      : on_other_strand(alignment.query_span(), query.length);
        const Position matches = count_matches(alignment.blocks, *letters_of(alignment, genomes_));
        const Position columns = in_target.length() + in_query.length() - alignment.aligned_pairs();
        file_.write(fmt::format(
            "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t255\tAS:i:{}\tNM:i:{}\tcg:Z:{}{}\n", query.name,
            query.length, in_query.begin, in_query.end, strand_sign(strand), target.name, target.length,
            in_target.begin, in_target.end, matches, columns, alignment.score, columns - matches,
            cigar(alignment), alignment.inner ? "\toi:A:I" : ""));
    }

    OutputFile& file_;
    GenomePair genomes_;
};

}  // namespace

std::unique_ptr<RecordWriter> open_paf_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<PafWriter>(file, request.genomes);
}

}  // namespace orthoweave
