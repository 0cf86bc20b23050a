#pragma once

#include "formats/io/bytes.hpp"
#include "formats/io/output_file.hpp"

struct BGZF;

// BAM and CRAM as encodings of SAM text, through HTSlib.

namespace orthoweave {

/// The file must outlive the source.
std::unique_ptr<ByteSource> decode_bam(BGZF* file);

enum class SamEncoding { bam, cram };

/// Takes the whole header in its first `write`, and then one record's line in each.
std::unique_ptr<ByteSink> encode_sam(SamEncoding encoding, OutputFile& file);

}  // namespace orthoweave
