#include "formats/stream/packed_bases.hpp"

#include <cstring>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr Position bases_per_frame = 1 << 20;
constexpr std::size_t bytes_per_word = 2 * sizeof(std::uint64_t);

/// The lengths of the unmasked and masked runs in turn.
void put_mask(std::span<const Planes> words, Position count, Payload& payload) {
    Position run_start = 0;
    std::uint64_t previous_bit = 0;
    for (Position word = 0; word < std::ssize(words); ++word) {
        const std::uint64_t masked = words[word].masked;
        for (std::uint64_t changes = masked ^ (masked << 1 | previous_bit); changes != 0;
             changes &= changes - 1) {
            const Position change = word * bases_per_word + std::countr_zero(changes);
            if (change >= count) break;
            payload.put(change - run_start);
            run_start = change;
        }
        previous_bit = masked >> 63;
    }
    payload.put(count - run_start);
}

void get_mask(FrameReader& frames, Position count, std::span<Planes> words) {
    bool masked = false;
    for (Position at = 0; at < count; masked = !masked) {
        const Position end = at + frames.get_up_to(count - at);
        for (; !masked && at < end; at = round_up(at + 1, bases_per_word)) {
            words[at / bases_per_word].masked &= ~(low_bits(end - at) << at % bases_per_word);
        }
        at = end;
    }
}

void put_ambiguous(std::span<const LetterRun> runs, Interval piece, Payload& payload) {
    Position previous_end = piece.begin;
    auto run =
        std::ranges::partition_point(runs, [&](const LetterRun& r) { return r.span.end <= piece.begin; });
    for (; run != runs.end() && run->span.begin < piece.end; ++run) {
        const Interval part = intersection(run->span, piece);
        payload.put(part.begin - previous_end);
        payload.put(part.length());
        payload.put(run->letter);
        previous_end = part.end;
    }
}

std::vector<LetterRun> get_ambiguous(FrameReader& frames, Interval piece) {
    std::vector<LetterRun> runs;
    for (Position at = piece.begin; !frames.exhausted(); at = runs.back().span.end) {
        const Position begin = at + frames.get_up_to(piece.end - at);
        const Position end = begin + frames.get_up_to(piece.end - begin);
        const auto letter = static_cast<char>(frames.get_up_to('z'));
        if (begin == end || !is_sequence_letter(letter) || base_code(letter) != not_a_base)
            frames.fail_malformed();
        runs.push_back({{begin, end}, letter});
    }
    return runs;
}

}  // namespace

void write_packed_bases(const Genome& genome, RecordId id, FrameWriter& frames) {
    const Genome::Record& record = genome[id];
    Payload payload;
    for (Position begin = 0; begin < record.length; begin += bases_per_frame) {
        const Interval piece{begin, std::min(begin + bases_per_frame, record.length)};
        const auto words =
            genome.words(id).subspan(begin / bases_per_word, round_up(piece.length(), 64) / 64);
        for (const Planes& word : words)
            payload.put_bytes({reinterpret_cast<const char*>(&word), bytes_per_word});
        put_mask(words, piece.length(), payload);
        put_ambiguous(record.ambiguous, piece, payload);
        frames.write(FrameType::bases, payload);
    }
}

void read_packed_bases(FrameReader& frames, Position length, Genome& genome) {
    std::vector<Planes> words;
    for (Position begin = 0; begin < length; begin += bases_per_frame) {
        frames.next_frame();
        if (frames.type() != FrameType::bases) frames.fail_malformed();
        const Interval piece{begin, std::min(begin + bases_per_frame, length)};
        words.assign(round_up(piece.length(), bases_per_word) / bases_per_word, Planes{});
        const char* bytes = frames.get_bytes(words.size() * bytes_per_word).data();
        for (Planes& word : words) {
            std::memcpy(&word.pyrimidine, bytes, sizeof word.pyrimidine);
            std::memcpy(&word.keto, bytes + sizeof word.pyrimidine, sizeof word.keto);
            bytes += bytes_per_word;
        }
        get_mask(frames, piece.length(), words);
        genome.append_packed(words, piece.length(), get_ambiguous(frames, piece));
    }
}

}  // namespace orthoweave
