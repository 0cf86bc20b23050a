#pragma once

#include <string>
#include <string_view>

#include "lib/core/genome.hpp"

namespace orthoweave {

/// CRC-32, continued from `running`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t running = 0);

/// Of a record's letters, case included. For a record without bases, the one that it was declared with.
std::uint32_t record_checksum(const Genome& genome, RecordId id);

/// Of a record's letters in upper case, as text.
std::uint32_t caseless_checksum(const Genome& genome, RecordId id);

/// The number of records, their total length, and a checksum that does not depend on their order.
std::string genome_digest(const Genome& genome);

}  // namespace orthoweave
