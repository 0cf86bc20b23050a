#pragma once

#include "formats/io/temporary_file.hpp"
#include "lib/core/alignment.hpp"

namespace orthoweave {

/// Alignments that are written and then read once in the same order, in this process's own layout.
class AlignmentSpool {
public:
    explicit AlignmentSpool(const std::string& folder, std::size_t bytes_in_memory = 0)
        : file_(folder, bytes_in_memory) {}

    void write(const Alignment& alignment);
    void rewind() { file_.rewind(); }
    /// Reads the next alignment into `front`, if there is one.
    bool advance();

    Alignment front;

private:
    TemporaryFile file_;
    std::uint64_t count_ = 0;
};

}  // namespace orthoweave
