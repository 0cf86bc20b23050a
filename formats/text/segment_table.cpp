#include "formats/text/segment_table.hpp"

#include <fmt/format.h>

#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

bool has_segment_width(std::span<const std::string_view> fields) {
    return fields.size() == 7 || fields.size() == 8;
}

class SegmentTableWriter final : public RecordWriter {
public:
    SegmentTableWriter(OutputFile& file, const WriteRequest& request)
        : file_(file), genomes_(request.genomes), scored_(request.header.kind != RecordKind::hits) {
        write_text_header(request.header, genomes_, file_);
        file_.write("#name1\tstart1\tend1\tname2\tstart2\tend2\tstrand2");
        file_.write(scored_ ? "\tscore\n" : "\n");
    }

    void write(std::span<const Segment> segments) override {
        for (const auto& [pairing, block, score] : segments) {
            file_.write(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}", (*genomes_.target)[pairing.target].name,
                                    block.target + 1, block.end().target,
                                    (*genomes_.query)[pairing.query].name, block.query + 1, block.end().query,
                                    strand_sign(pairing.strand)));
            file_.write(scored_ ? fmt::format("\t{}\n", score) : "\n");
        }
    }

    void write(std::span<const Alignment> alignments) override { write_as_segments(alignments); }

    void finish() override { write_text_end(file_); }

private:
    OutputFile& file_;
    GenomePair genomes_;
    bool scored_;
};

}  // namespace

bool is_segment_row(std::span<const std::string_view> fields) {
    return has_segment_width(fields) && (fields[6] == "+" || fields[6] == "-" || parse_integer(fields[1]));
}

bool is_segment_title_row(std::span<const std::string_view> fields) {
    return has_segment_width(fields) && !is_segment_row(fields) && is_title_row(fields);
}

std::optional<Segment> read_segment_row(RecordLines& lines) {
    const auto line = lines.next();
    if (!line) return std::nullopt;
    auto fields = split_words(*line);
    const auto starts_comment = [](std::string_view field) { return field.starts_with('#'); };
    fields.erase(std::find_if(fields.begin() + std::min<std::ptrdiff_t>(7, std::ssize(fields)), fields.end(),
                              starts_comment),
                 fields.end());
    if (!has_segment_width(fields)) {
        lines.fail(fmt::format(
            "a segment has 7 or 8 fields (name1 start1 end1 name2 start2 end2 strand2 score), not {}",
            fields.size()));
    }
    const auto [pairing, target, query] = lines.parse_place(std::span(fields).first<7>());
    if (target.length() != query.length()) {
        lines.fail(fmt::format("a segment has no gaps, but this one has {} target bases and {} query bases",
                               target.length(), query.length()));
    }
    return Segment{pairing,
                   {target.begin, query.begin, target.length()},
                   fields.size() == 8 ? lines.parse_score(fields[7]) : 0};
}

std::unique_ptr<RecordWriter> open_segment_table_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SegmentTableWriter>(file, request);
}

}  // namespace orthoweave
