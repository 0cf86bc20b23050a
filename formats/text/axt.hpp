#pragma once

#include "formats/records.hpp"
#include "formats/text/record_lines.hpp"

namespace orthoweave {

bool is_axt_summary(std::span<const std::string_view> fields);

/// The alignment carries its letters, unless there are genomes; then they must agree.
std::optional<Alignment> read_axt_record(RecordLines& lines);

std::unique_ptr<RecordWriter> open_axt_writer(OutputFile& file, const WriteRequest& request);

}  // namespace orthoweave
