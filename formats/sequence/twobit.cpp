#include "formats/sequence/twobit.hpp"

#include <fmt/core.h>

#include "formats/io/whole_file.hpp"
#include "lib/core/intervals.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view little_endian_twobit = "\x43\x27\x41\x1a";
constexpr std::string_view big_endian_twobit = "\x1a\x41\x27\x43";

class TwoBitParser {
public:
    TwoBitParser(std::string_view bytes, const InputFile& file, GenomeBuilder& genome)
        : bytes_(bytes), file_(file), genome_(genome), big_endian_(bytes.starts_with(big_endian_twobit)) {}

    void parse() {
        std::uint64_t at = little_endian_twobit.size();
        const std::uint64_t version = number(at, 4);
        if (version > 1) file_.fail(fmt::format("2bit version {} is not known; 0 and 1 are", version));
        const std::uint64_t count = number(at, 4);
        number(at, 4);
        for (std::uint64_t i = 0; i < count; ++i) {
            const std::uint64_t name_length = number(at, 1);
            const bool wanted = genome_.start_record(take(at, name_length), file_);
            const std::uint64_t offset = number(at, version == 0 ? 4 : 8);
            if (wanted) parse_record(offset);
        }
    }

private:
    std::string_view take(std::uint64_t& at, std::uint64_t count) const {
        if (at > bytes_.size() || count > bytes_.size() - at) {
            file_.fail(fmt::format("byte {}: the 2bit file is cut short or damaged",
                                   std::min<std::uint64_t>(at, bytes_.size())));
        }
        at += count;
        return bytes_.substr(at - count, count);
    }

    std::uint64_t number(std::uint64_t& at, std::uint64_t size) const {
        const std::string_view digits = take(at, size);
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < size; ++i) {
            value = value << 8 | static_cast<unsigned char>(digits[big_endian_ ? i : size - 1 - i]);
        }
        return value;
    }

    IntervalSet parse_runs(std::uint64_t& at, Position length) const {
        const std::uint64_t count = number(at, 4);
        std::uint64_t starts = at;
        take(at, 4 * count);
        std::vector<Interval> runs;
        for (std::uint64_t i = 0; i < count; ++i) {
            const auto begin = static_cast<Position>(number(starts, 4));
            runs.push_back({begin, begin + static_cast<Position>(number(at, 4))});
            if (runs.back().end > length)
                file_.fail(fmt::format("byte {}: a 2bit run ends past its sequence", at - 4));
        }
        return united(std::move(runs));
    }

    template <class Change>
    static void apply_runs(const IntervalSet& runs, Interval piece, std::string& letters, Change change) {
        for (const Interval run : overlapping(runs, piece)) {
            const Interval part = intersection(run, piece);
            for (Position at = part.begin; at < part.end; ++at) change(letters[at - piece.begin]);
        }
    }

    void parse_record(std::uint64_t at) {
        const std::uint64_t record_start = at;
        const auto length = static_cast<Position>(number(at, 4));
        const IntervalSet unknown = parse_runs(at, length);
        const IntervalSet masked = parse_runs(at, length);
        number(at, 4);
        const std::string_view packed = take(at, (length + 3) / 4);
        if ((bytes_in_records_ += at - record_start) > bytes_.size())
            file_.fail("the 2bit records overlap; the file is damaged");

        constexpr Position piece_length = 1 << 16;
        std::string letters(round_up(std::min(piece_length, length), 4), '\0');
        const Interval wanted = intersection(genome_.range(), {0, length});
        genome_.skip(std::min(wanted.begin, length) / 4 * 4);
        for (Position begin = genome_.record_length(); begin < wanted.end; begin += piece_length) {
            const Interval piece{begin, std::min(begin + piece_length, wanted.end)};
            char* out = letters.data();
            for (const char byte : packed.substr(begin / 4, (piece.length() + 3) / 4)) {
                for (int shift = 6; shift >= 0; shift -= 2) *out++ = "TCAG"[byte >> shift & 3];
            }
            apply_runs(unknown, piece, letters, [](char& letter) { letter = 'N'; });
            apply_runs(masked, piece, letters, [](char& letter) { letter = to_lower(letter); });
            genome_.append(std::string_view(letters).substr(0, piece.length()));
        }
        genome_.skip(length - genome_.record_length());
    }

    std::string_view bytes_;
    const InputFile& file_;
    GenomeBuilder& genome_;
    bool big_endian_;
    std::uint64_t bytes_in_records_ = 0;
};

}  // namespace

bool looks_like_twobit(InputFile& file) {
    const std::string_view start = file.peek(4);
    return start.starts_with(little_endian_twobit) || start.starts_with(big_endian_twobit);
}

void read_twobit(InputFile& file, GenomeBuilder& genome) {
    TwoBitParser(whole_file(file).bytes, file, genome).parse();
}

}  // namespace orthoweave
