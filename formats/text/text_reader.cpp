#include "formats/text/text_reader.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/sequence/checksum.hpp"
#include "formats/text/axt.hpp"
#include "formats/text/segment_table.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

class TextReader final : public RecordReader {
public:
    TextReader(std::unique_ptr<InputFile> file, const ReadRequest& request)
        : file_(std::move(file)), lines_(*file_) {
        has_own_header_ = lines_.header().has_value();
        header_ = lines_.header().value_or(Header{.kind = request.kind});
        header_.order = "none";  // text invites sorting and editing
        const bool has_records = recognise();
        check_kind(request, *file_);

        const GenomePair supplied = request.supply(header_);
        if (has_records && request.needs_genomes && (!supplied.target || !supplied.query)) {
            throw UsageError(
                fmt::format("{}: text has no sequences; give them with --target and --query", file_->name()));
        }
        compare(supplied.target.get(), header_.target_digest, "--target", request.warn);
        compare(supplied.query.get(), header_.query_digest, "--query", request.warn);
        lines_.use_genomes(supplied);
        lists_whole_target_ = supplied.target != nullptr;
    }

    GenomePair genomes() const override { return lines_.genomes(); }

    std::vector<Segment> read_segments() override { return read_batch<Segment>(read_segment_row, 4096); }

    std::vector<Alignment> read_alignments() override {
        return header_.kind == RecordKind::alignments ? read_batch<Alignment>(read_axt_record, 256)
                                                      : read_segments_as_alignments();
    }

private:
    bool recognise() {
        auto line = lines_.next();
        if (line && is_segment_title_row(split_words(*line))) line = lines_.next();
        if (!line) return false;
        lines_.put_back();
        const auto fields = split_words(*line);
        if (is_axt_summary(fields)) {
            header_.kind = RecordKind::alignments;
        } else if (!is_segment_row(fields)) {
            lines_.fail(fmt::format("expected a stream, hits, segments or axt, but found {}",
                                    line->starts_with('>') ? "FASTA; sequences go to seed" : excerpt(*line)));
        } else if (!has_own_header_) {
            header_.kind = RecordKind::hsps;
        }
        return true;
    }

    /// A warning only, as a file with more records, or fewer, may serve just as well.
    void compare(const Genome* supplied, const std::string& digest, std::string_view flag,
                 const Warn& warn) const {
        if (supplied != nullptr && !digest.empty() &&
            split_words(genome_digest(*supplied)) != split_words(digest)) {
            warn(fmt::format("{}: the records were made from other sequences than those of {}", file_->name(),
                             flag));
        }
    }

    template <class Record>
    std::vector<Record> read_batch(std::optional<Record> (*read_one)(RecordLines&), std::size_t size) {
        std::vector<Record> batch;
        while (batch.size() < size) {
            std::optional<Record> record = read_one(lines_);
            if (!record) break;
            batch.push_back(std::move(*record));
        }
        return batch;
    }

    std::unique_ptr<InputFile> file_;
    RecordLines lines_;
};

}  // namespace

std::unique_ptr<RecordReader> open_text_reader(std::unique_ptr<InputFile> file, const ReadRequest& request) {
    return std::make_unique<TextReader>(std::move(file), request);
}

}  // namespace orthoweave
