#pragma once

#include "formats/records.hpp"

namespace orthoweave {

std::unique_ptr<RecordWriter> open_paf_writer(OutputFile& file, const WriteRequest& request);

}  // namespace orthoweave
