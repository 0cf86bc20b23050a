#pragma once

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/repeat_map.hpp"

namespace orthoweave {

/// Leaves the first line to be read again.
bool looks_like_repeat_map(LineReader& lines);

RepeatMap read_repeat_map(LineReader& lines);
void write_repeat_map(const RepeatMap& map, OutputFile& file);

}  // namespace orthoweave
