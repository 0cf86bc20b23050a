#include "lib/fill/young_repeats.hpp"

#include <bit>

#include "lib/core/letters.hpp"
#include "lib/core/sample.hpp"

namespace orthoweave {
namespace {

constexpr Position word_length = 14;
constexpr Position sample_bases = 12'000'000;

struct MaskedWord {
    Position end;
    std::size_t slot;  // by a hash, which is the same for both strands
};

/// The words that are wholly in lower case at every `step` bases. Listing them before they are looked up lets
/// the processor fetch many slots at a time.
std::vector<MaskedWord> masked_words(std::string_view letters, Position step, std::size_t slots) {
    constexpr std::uint64_t all_bases = (std::uint64_t{1} << (2 * word_length)) - 1;
    std::vector<MaskedWord> words;
    std::uint64_t forward = 0;
    std::uint64_t reverse = 0;
    Position wait = word_length;
    for (Position end = 1; end <= std::ssize(letters); ++end) {
        const char letter = letters[end - 1];
        if (!is_lower(letter) || base_code(letter) == not_a_base) {
            wait = word_length;
            continue;
        }
        const auto code = static_cast<std::uint64_t>(base_code(letter));
        forward = (forward << 2 | code) & all_bases;
        reverse = reverse >> 2 | (code ^ 3) << (2 * word_length - 2);
        if (--wait > 0) continue;
        wait = step;
        words.push_back({end, scrambled(std::min(forward, reverse)) & (slots - 1)});
    }
    return words;
}

}  // namespace

void YoungRepeats::count_words() const {
    constexpr int min_count = 8;
    std::vector<std::uint8_t> counts(
        std::bit_ceil(static_cast<std::size_t>(std::min(genome_.total_length(), sample_bases) / 2 + 1)));
    for (const Region& region : even_sample(genome_, sample_bases, 10'000)) {
        for (const MaskedWord& word :
             masked_words(genome_.view(region.record).letters(region.span), 1, counts.size()))
            counts[word.slot] += counts[word.slot] < min_count ? 1 : 0;
    }
    is_common_.resize(counts.size());
    for (std::size_t slot = 0; slot < counts.size(); ++slot) {
        if (counts[slot] == min_count) is_common_[slot] = true;
    }
}

IntervalSet YoungRepeats::within(std::string_view letters) const {
    constexpr Position max_distance = 40;  // between two common words of one repeat
    constexpr Position step = 4;
    constexpr Position min_words = 5;
    std::call_once(counted_, [&] { count_words(); });
    IntervalSet young;
    Interval run;
    Position words = 0;
    const auto close_run = [&] {
        if (words >= min_words) append_interval(young, run);
        words = 0;
    };
    for (const auto& [end, slot] : masked_words(letters, step, is_common_.size())) {
        if (!is_common_[slot]) continue;
        if (end - run.end > max_distance) close_run();
        run = {words++ == 0 ? end - word_length : run.begin, end};
    }
    close_run();
    return young;
}

}  // namespace orthoweave
