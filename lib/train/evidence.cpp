#include "lib/train/evidence.hpp"

#include <algorithm>
#include <cmath>

namespace orthoweave {

namespace {

/// A part of an alignment, long enough for its identity to tell its distance.
struct Stretch {
    static constexpr Position length = 200;

    PairTable counts{};
    GapCounts gaps;

    double identity() const { return 100 * matches(counts) / total(counts); }
};

void cut_into_stretches(const Alignment& alignment, const SpanLetters& letters,
                        std::vector<Stretch>& stretches) {
    // Counting longer gaps would make every gap cheap to extend, and the search slow.
    constexpr Position longest_gap = 40;
    stretches.emplace_back();
    const Block* previous = nullptr;
    for (const Block& block : alignment.blocks) {
        if (previous != nullptr) {
            stretches.back().gaps.add_gap(block.target - previous->end().target, longest_gap);
            stretches.back().gaps.add_gap(block.query - previous->end().query, longest_gap);
        }
        previous = &block;
        for (Position done = 0; done < block.length;) {
            if (stretches.back().gaps.pairs == Stretch::length) stretches.emplace_back();
            Stretch& stretch = stretches.back();
            const Block part{block.target + done, block.query + done,
                             std::min(block.length - done, Stretch::length - stretch.gaps.pairs)};
            add(stretch.counts, Observation(alignment.pairing, part, letters, {}).counts());
            stretch.gaps.pairs += part.length;
            done += part.length;
        }
    }
}

}  // namespace

Evidence gather_evidence(std::vector<Alignment> alignments, const GenomePair& genomes) {
    Evidence evidence;
    std::ranges::stable_sort(alignments, std::greater(), &Alignment::score);
    std::vector<bool> taken(genomes.target->joined(Strand::forward).length());
    std::vector<Stretch> stretches;
    for (const Alignment& alignment : alignments) {
        const Position length = alignment.target_span().length();
        const auto first =
            taken.begin() + (*genomes.target)[alignment.pairing.target].offset + alignment.begin().target;
        if (2 * std::count(first, first + length, true) > length) continue;
        std::fill_n(first, length, true);
        cut_into_stretches(alignment, *letters_of(alignment, genomes), stretches);
        ++evidence.alignments;
    }
    std::erase_if(stretches, [](const Stretch& stretch) {
        return 2 * total(stretch.counts) <= static_cast<double>(stretch.gaps.pairs);
    });
    std::ranges::stable_sort(stretches, {}, &Stretch::identity);

    PairTable all{};
    for (const Stretch& stretch : stretches) add(all, stretch.counts);
    evidence.all_pairs = total(all);
    evidence.identity = stretches.empty() ? 0 : 100 * matches(all) / total(all);
    if (stretches.empty()) return evidence;
    // Chance alone spreads the stretches round the median. A cut within that spread would make the pair look
    // more distant than it is.
    constexpr double kept_deviations = 2.5;
    const double median = stretches[stretches.size() / 2].identity();
    const double limit = median + kept_deviations * std::sqrt(median * (100 - median) / Stretch::length);
    for (const Stretch& stretch : stretches) {
        if (stretch.identity() > limit) break;
        add(evidence.counts, stretch.counts);
        evidence.gaps += stretch.gaps;
        evidence.max_identity = stretch.identity();
    }
    return evidence;
}

}  // namespace orthoweave
