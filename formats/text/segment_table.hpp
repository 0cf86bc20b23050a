#pragma once

#include "formats/records.hpp"
#include "formats/text/record_lines.hpp"

// lastz's segments, and our hits, which are the same without the score.
namespace orthoweave {

bool is_segment_row(std::span<const std::string_view> fields);
/// Column names that were saved without a `#`.
bool is_segment_title_row(std::span<const std::string_view> fields);

std::optional<Segment> read_segment_row(RecordLines& lines);

std::unique_ptr<RecordWriter> open_segment_table_writer(OutputFile& file, const WriteRequest& request);

}  // namespace orthoweave
