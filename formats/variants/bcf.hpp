#pragma once

#include <memory>

#include "formats/io/bytes.hpp"
#include "formats/io/output_file.hpp"

struct hFILE;

// BCF is VCF in binary. HTSlib turns one into the other, so the rest of the code sees only the text.

namespace orthoweave {

/// Whether the file, of which nothing has been read, is BCF, compressed or not.
bool is_bcf(hFILE* file);

/// Gives the file as the text of VCF, and owns it from now on.
std::unique_ptr<ByteSource> decode_bcf(hFILE* file);

/// Takes the whole header of a VCF in the first write, and one line in each later one.
std::unique_ptr<ByteSink> encode_bcf(OutputFile& file);

}  // namespace orthoweave
