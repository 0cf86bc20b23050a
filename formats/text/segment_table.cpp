#include "formats/io/fields.hpp"
#include "formats/text/parsers.hpp"
#include "formats/text/text_writer.hpp"
#include "formats/text/writers.hpp"
#include "lib/core/reshape.hpp"

namespace orthoweave {

namespace {

/// Without a comment at its end.
Fields segment_fields(Fields row) {
    return row.size() > 7 && row[7].starts_with('#')   ? row.first(7)
           : row.size() > 8 && row[8].starts_with('#') ? row.first(8)
                                                       : row;
}

class SegmentTableWriter final : public TextWriter {
public:
    SegmentTableWriter(OutputFile& file, const WriteRequest& request)
        : TextWriter(file, request),
          scored_(request.header.kind != RecordKind::hits),
          scorer_(request.scoring) {
        write_header(scored_ ? RecordKind::hsps : RecordKind::hits);
        print("#name1\tstart1\tend1\tname2\tstart2\tend2\tstrand2{}\n", scored_ ? "\tscore" : "");
    }

    using TextWriter::write;
    void write(std::span<const Segment> segments) override {
        for (const auto& [pairing, block, score] : segments) {
            print("{}\t{}\t{}\t{}\t{}\t{}\t{}{}\n", target_name(pairing.target), block.target + 1,
                  block.end().target, query_name(pairing.query), block.query + 1, block.end().query,
                  strand_sign(pairing.strand), scored_ ? fmt::format("\t{}", score) : "");
        }
    }

private:
    void write_one(const Alignment& alignment) override {
        write_as_segments(split_at_gaps(alignment, 0, scorer_, genomes()));
    }

    bool scored_;
    AlignmentScorer scorer_;
};

}  // namespace

bool opens_segment_table(Fields fields) {
    fields = segment_fields(fields);
    return (fields.size() == 7 || fields.size() == 8) && (is_strand(fields[6]) || parse_integer(fields[1]));
}

std::optional<Segment> read_segment_row(TextInput& input) {
    RecordLines& lines = input.lines;
    const Fields fields = segment_fields(lines.next_row());
    if (fields.empty()) return std::nullopt;
    if (fields.size() != 7 && fields.size() != 8)
        lines.fail(fmt::format(
            "a segment has 7 or 8 fields (name1 start1 end1 name2 start2 end2 strand2 score), not {}",
            fields.size()));
    const auto [pairing, area] = input.parse_place(fields.first<7>());
    if (area.target.length() != area.query.length()) {
        lines.fail(fmt::format("a segment has no gaps, but this one has {} target bases and {} query bases",
                               area.target.length(), area.query.length()));
    }
    return Segment{pairing,
                   {area.target.begin, area.query.begin, area.target.length()},
                   fields.size() == 8 ? lines.score(fields[7]) : 0};
}

std::unique_ptr<RecordWriter> open_segment_table_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SegmentTableWriter>(file, request);
}

}  // namespace orthoweave
