#include "formats/records.hpp"

#include <fmt/core.h>

#include "formats/io/compress.hpp"
#include "formats/stream/frames.hpp"
#include "formats/stream/stream.hpp"
#include "formats/text/axt.hpp"
#include "formats/text/paf.hpp"
#include "formats/text/segment_table.hpp"
#include "formats/text/text_reader.hpp"

namespace orthoweave {
namespace {

const std::vector<RecordFormat>& all_formats() {
    using enum RecordKind;
    static const std::vector<RecordFormat> formats{
        {"stream", {".ows"}, {hits, hsps, alignments}, open_stream_writer},
        {"hits", {".hits"}, {hits}, open_segment_table_writer},
        {"segments", {".segments", ".seg"}, {hsps}, open_segment_table_writer},
        {"axt", {".axt"}, {hsps, alignments}, open_axt_writer},
        {"paf", {".paf"}, {hsps, alignments}, open_paf_writer},
    };
    return formats;
}

}  // namespace

void RecordReader::check_kind(const ReadRequest& request, const InputFile& file) const {
    const RecordKind kind = header_.kind;
    if (kind == request.kind || (kind == RecordKind::hsps)) return;
    const std::string_view remedy = kind == RecordKind::hits ? "; pass them through extend first" : "";
    file.fail(
        fmt::format("it holds {}, where {} are needed{}", describe(kind), describe(request.kind), remedy));
}

std::vector<Alignment> RecordReader::read_segments_as_alignments() {
    std::vector<Alignment> alignments;
    for (const Segment& segment : read_segments()) alignments.push_back(to_alignment(segment));
    return alignments;
}

std::unique_ptr<RecordReader> open_records(const std::string& path, const ReadRequest& request) {
    auto file = std::make_unique<InputFile>(path);
    if (file->peek(1).empty() && !request.allow_empty) {
        file->fail(
            "no input at all, so the step before has probably failed; if it only found nothing, add "
            "--allow-empty");
    }
    if (looks_like_stream(*file)) return open_stream_reader(std::move(file), request);
    return open_text_reader(std::move(file), request);
}

void RecordWriter::write(std::span<const Segment> segments) {
    for (const Segment& segment : segments) {
        const Alignment alignment = to_alignment(segment);
        write(std::span(&alignment, 1));
    }
}

void RecordWriter::write_as_segments(std::span<const Alignment> alignments) {
    for (const Alignment& alignment : alignments) {
        const Segment segment = to_segment(alignment);
        write(std::span(&segment, 1));
    }
}

std::vector<const RecordFormat*> formats_for(RecordKind kind) {
    std::vector<const RecordFormat*> formats;
    for (const RecordFormat& format : all_formats()) {
        if (std::ranges::count(format.kinds, kind) > 0) formats.push_back(&format);
    }
    return formats;
}

const RecordFormat* format_of_path(std::string_view path) {
    for (const RecordFormat& format : all_formats()) {
        for (const std::string_view extension : format.extensions) {
            if (without_compression_suffix(path).ends_with(extension)) return &format;
        }
    }
    return nullptr;
}

}  // namespace orthoweave
