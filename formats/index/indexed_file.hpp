#pragma once

#include <functional>
#include <optional>
#include <string>

#include "formats/io/input_file.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// Gives the parts of a target sequence that are wanted, by its name.
using WantedSpans = std::function<std::vector<Interval>(std::string_view)>;

/// The part of a sorted file that its index points to.
struct IndexedPart {
    /// The header, and every record that overlaps what was wanted, in the file's order. It may hold a few
    /// others.
    std::unique_ptr<InputFile> file;
    /// All the target sequences that the index knows.
    std::vector<std::string> names;
    /// The name of the text format that the part is in, which for BAM is `sam`.
    std::string_view format;
};

/// None if there is no `.csi`, `.tbi` or `.bai` beside the file that indexes its target. An index that is
/// older than its file is not used, with a warning.
std::optional<IndexedPart> open_indexed_part(const std::string& path, const WantedSpans& wanted,
                                             const Warn& warn);

}  // namespace orthoweave
