#pragma once

#include "formats/page/page.hpp"

namespace orthoweave {

/// Writes the report on the folder of a run with many queries. Its memory does not grow with the alignment.
void write_many_page(const PageRequest& request, OutputFile& file);

}  // namespace orthoweave
