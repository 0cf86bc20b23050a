#include "formats/sequence/checksum.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include "lib/core/letters.hpp"

namespace orthoweave {

std::uint32_t checksum(std::string_view bytes, std::uint32_t running) {
    if (bytes.empty()) return running;
    return crc32_z(running, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint32_t record_checksum(const Genome& genome, RecordId id) {
    if (!genome.has_bases()) return genome[id].declared_checksum;
    const std::span<const Planes> words = genome.words(id);
    std::uint32_t sum = checksum({reinterpret_cast<const char*>(words.data()), words.size_bytes()});
    for (const LetterRun& run : genome[id].ambiguous) {
        sum = checksum(fmt::format("{} {} {}\n", run.span.begin, run.span.end, run.letter), sum);
    }
    return sum;
}

std::uint32_t caseless_checksum(const Genome& genome, RecordId id) {
    constexpr Position piece = 1 << 16;
    std::uint32_t sum = 0;
    for (Position at = 0; at < genome[id].length; at += piece) {
        std::string letters = genome.view(id).letters({at, std::min(at + piece, genome[id].length)});
        for (char& letter : letters) letter = to_upper(letter);
        sum = checksum(letters, sum);
    }
    return sum;
}

std::string genome_digest(const Genome& genome) {
    std::uint32_t sum = 0;
    for (RecordId id = 0; id < genome.size(); ++id)
        sum += checksum(genome[id].name, record_checksum(genome, id));
    return fmt::format("{} {} {:08x}", genome.size(), genome.total_length(), sum);
}

}  // namespace orthoweave
