#pragma once

#include "formats/io/input_file.hpp"

namespace orthoweave {

struct WholeFile {
    std::string_view bytes;  // aligned for any number
    std::shared_ptr<const void> owner;
};

/// Mapped where that is possible, so that processes share it, and else read.
WholeFile whole_file(InputFile& file);

}  // namespace orthoweave
