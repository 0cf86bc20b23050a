#include "formats/text/text_writer.hpp"
#include "formats/text/writers.hpp"

namespace orthoweave {

namespace {

class BedWriter final : public TextWriter {
public:
    using TextWriter::TextWriter;

private:
    void write_one(const Alignment& alignment) override {
        const Remarks& remarks = alignment.remarks;
        const Interval span = alignment.target_span();
        std::vector<Position> sizes;
        std::vector<Position> starts;
        for (const Interval part : target_parts(alignment)) {
            sizes.push_back(part.length());
            starts.push_back(part.begin - span.begin);
        }
        const Strand strand = remarks.gene_strand.value_or(alignment.pairing.strand);
        print("{0}\t{1}\t{2}\t{3}\t{4}\t{5}\t{1}\t{2}\t0\t{6}\t{7},\t{8},\n",
              target_name(alignment.pairing.target), span.begin, span.end,
              query_name(alignment.pairing.query),
              1000 * known_matches(alignment, genomes()).value_or(0) / alignment.aligned_pairs(),
              remarks.is_transcript() && !remarks.gene_strand ? '.' : strand_sign(strand), sizes.size(),
              fmt::join(sizes, ","), fmt::join(starts, ","));
    }
};

}  // namespace

std::unique_ptr<RecordWriter> open_bed_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<BedWriter>(file, request);
}

}  // namespace orthoweave
