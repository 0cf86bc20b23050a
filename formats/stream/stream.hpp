#pragma once

#include "formats/records.hpp"

namespace orthoweave {

std::unique_ptr<RecordReader> open_stream_reader(std::unique_ptr<InputFile> file, const ReadRequest& request);
std::unique_ptr<RecordWriter> open_stream_writer(OutputFile& file, const WriteRequest& request);

namespace stream_flags {

// Of a sequence.
inline constexpr std::uint64_t in_query = 1;
inline constexpr std::uint64_t has_bases = 2;
inline constexpr std::uint64_t has_length = 4;
inline constexpr std::uint64_t more_may_come = 8;

// Of an alignment.
inline constexpr std::uint64_t inner = 1;
inline constexpr std::uint64_t has_letters = 2;
inline constexpr std::uint64_t has_remarks = 4;
inline constexpr std::uint64_t has_evalue = 8;  // this and the next from version 2
inline constexpr std::uint64_t has_mapping = 16;

}  // namespace stream_flags
}  // namespace orthoweave
