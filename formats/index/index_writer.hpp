#pragma once

#include "formats/records.hpp"

// An index beside a file of alignments that are sorted by the target. IndexedFile reads it.

namespace orthoweave {

/// The path of the index that a file in this format gets. Throws a `UsageError` unless it can have one: BAM,
/// or PAF, PSL, axt, MAF or chain whose name ends in `.gz` or `.bgz`. The target's lengths choose the
/// kind.
std::string index_path_for(const OutputFile& file, const FormatChoice& format, const Genome& target);

/// Closes the file, whose writer must have finished, and reads it back to make its index.
void write_index(OutputFile& file, const FormatChoice& format, OutputFile& index);

}  // namespace orthoweave
