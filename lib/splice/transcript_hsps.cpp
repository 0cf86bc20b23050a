#include "lib/splice/transcript_hsps.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace orthoweave {

namespace {

// Looking a word up is a cache miss, so a first pass takes a quarter of them. Where that finds a long HSP, it
// has also found those of any locus that could rival it. The second pass takes every word of the rest.
constexpr Position sparseness = 4;
constexpr Score long_hsp = 28;
constexpr Position telling_cover =
    100;  // of the better strand: the other, with under a third of it, is given up

}  // namespace

std::vector<Segment> find_transcript_hsps(const GenomeWords& words, const Genome& transcripts,
                                          RecordId transcript, Interval body, const SpliceOptions& options,
                                          bool takes_repeats) {
    const Position length = transcripts[transcript].length;
    const Position word = words.word_span();
    std::vector<Segment> hsps;
    const auto search = [&](Strand strand, const auto& starts_within) {
        const Interval span = on_strand(body, strand, length);
        if (!includes(options.strands, strand) || span.length() < word) return;
        const std::size_t first = hsps.size();
        words.add_hsps(transcripts.view(transcript, strand),
                       starts_within(Interval{span.begin, span.end - word + 1}), takes_repeats, hsps);
        for (Segment& hsp : std::span(hsps).subspan(first)) {
            const Block kept = hsp.block.within_query(span);
            hsp.pairing.query = transcript;
            hsp.score -= hsp.block.length - kept.length;
            hsp.block = kept;
        }
    };

    std::array<IntervalSet, 2> covered;
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        if (options.cross_species || takes_repeats) break;
        search(strand, [&](Interval starts) {
            IntervalSet bursts;
            for (Position at = starts.begin; at < starts.end; at += sparseness * words.step())
                bursts.push_back({at, std::min(at + words.step(), starts.end)});
            return bursts;
        });
        IntervalSet& cover = covered[static_cast<int>(strand)];
        for (const Segment& hsp : hsps) {
            if (hsp.pairing.strand == strand && hsp.score >= long_hsp && hsp.block.length >= word)
                cover.push_back({hsp.block.query, hsp.block.end().query - word + 1});
        }
        cover = united(std::move(cover));
    }
    const Position most_covered = std::max(total_length(covered[0]), total_length(covered[1]));
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        const IntervalSet& cover = covered[static_cast<int>(strand)];
        if (most_covered < telling_cover || 3 * total_length(cover) >= most_covered || options.loci > 1)
            search(strand, [&](Interval starts) { return complement(cover, starts); });
    }
    std::erase_if(hsps, [](const Segment& hsp) { return hsp.block.length <= 0; });
    return hsps;
}

}  // namespace orthoweave
