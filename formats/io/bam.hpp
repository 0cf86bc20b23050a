#pragma once

#include <functional>

#include "formats/io/bytes.hpp"
#include "formats/io/output_file.hpp"

struct BGZF;

// BAM and CRAM as encodings of SAM text, through HTSlib.

namespace orthoweave {

/// The file must outlive the source. `advance` is called before each record: it may seek to another, or end
/// the reading by giving false.
std::unique_ptr<ByteSource> decode_bam(
    BGZF* file, std::function<bool()> advance = [] { return true; });

enum class SamEncoding { bam, cram };

/// Takes the whole header in its first `write`, and then one record's line in each.
std::unique_ptr<ByteSink> encode_sam(SamEncoding encoding, OutputFile& file);

}  // namespace orthoweave
