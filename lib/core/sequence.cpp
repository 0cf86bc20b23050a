#include "lib/core/sequence.hpp"

#include <cstring>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

// Eight letters at a time: no byte of the sum can carry into the next.
std::array<std::uint64_t, 8> spell(Planes planes) {
    constexpr std::uint64_t every_byte = 0x0101010101010101;
    std::array<std::uint64_t, 8> letters{};
    for (unsigned i = 0; i < letters.size(); ++i) {
        const std::uint64_t pyrimidine = bits_to_bytes(planes.pyrimidine >> 8 * i);
        const std::uint64_t keto = bits_to_bytes(planes.keto >> 8 * i);
        letters[i] = 'A' * every_byte + ('C' - 'A') * pyrimidine + ('G' - 'A') * keto +
                     ('T' - 'G' - 'C' + 'A') * (pyrimidine & keto) +
                     ('a' - 'A') * bits_to_bytes(planes.masked >> 8 * i);
    }
    return letters;
}

}  // namespace

void SequenceView::copy_letters(Interval span, char* out) const {
    for (Position at = span.begin; at < span.end; at += bases_per_word) {
        std::memcpy(out + (at - span.begin), spell(window(at)).data(),
                    std::min(bases_per_word, span.end - at));
    }

    const bool forward = strand_ == Strand::forward;
    const Interval stored = forward ? span : on_other_strand(span, length_);
    auto run = std::partition_point(ambiguous_.begin(), ambiguous_.end(),
                                    [&](const LetterRun& r) { return r.span.end <= stored.begin; });
    for (; run != ambiguous_.end() && run->span.begin < stored.end; ++run) {
        const Interval shown = intersection(forward ? run->span : on_other_strand(run->span, length_), span);
        std::fill_n(out + (shown.begin - span.begin), shown.length(),
                    forward ? run->letter : complement(run->letter));
    }
}

std::string SequenceView::letters(Interval span) const {
    std::string result(span.length(), '\0');
    copy_letters(span, result.data());
    return result;
}

}  // namespace orthoweave
