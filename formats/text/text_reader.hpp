#pragma once

#include "formats/records.hpp"

namespace orthoweave {

/// Tells the text formats apart by their first record.
std::unique_ptr<RecordReader> open_text_reader(std::unique_ptr<InputFile> file, const ReadRequest& request);

}  // namespace orthoweave
