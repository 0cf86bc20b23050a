#include "formats/sequence/nib.hpp"

#include <fmt/core.h>

namespace orthoweave {

namespace {

constexpr std::string_view little_endian_nib = "\x3a\x3d\xe9\x6b";
constexpr std::string_view big_endian_nib = "\x6b\xe9\x3d\x3a";
constexpr std::string_view letter_by_nibble = "TCAGNNNNtcagnnnn";

}  // namespace

bool looks_like_nib(InputFile& file) {
    const std::string_view start = file.peek(4);
    return start.starts_with(little_endian_nib) || start.starts_with(big_endian_nib);
}

void read_nib(InputFile& file, GenomeBuilder& genome) {
    const auto take = [&](std::size_t count) {
        const std::string_view bytes = file.peek(count).substr(0, count);
        file.consume(bytes.size());
        if (bytes.size() < count)
            file.fail(fmt::format("byte {}: the nib file is cut short", file.bytes_consumed()));
        return bytes;
    };
    const std::string_view head = take(8);
    Position left = 0;
    for (std::size_t i = 0; i < 4; ++i)
        left = left << 8 | static_cast<unsigned char>(head[head.starts_with(big_endian_nib) ? 4 + i : 7 - i]);

    genome.start_record(name_from_path(file.name()), file);
    constexpr Position piece = 1 << 16;
    for (std::string letters; left > 0; left -= piece) {
        letters.clear();
        for (const char byte : take((std::min(left, piece) + 1) / 2))
            letters += {letter_by_nibble[byte >> 4 & 15], letter_by_nibble[byte & 15]};
        genome.append(std::string_view(letters).substr(0, left));
    }
}

}  // namespace orthoweave
