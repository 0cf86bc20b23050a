#include "lib/stack/tracks.hpp"

#include "lib/core/reshape.hpp"

namespace orthoweave {
namespace {

constexpr Position longest_insertion = 10'000;  // that other genomes are still searched for

struct GuideBlock {
    Block block;
    const Alignment* alignment;
};

void start_run(Track& track, const GenomeSet::Record& record, Strand strand, Position begin) {
    track.runs.push_back(
        {static_cast<Place>(track.letters.size()), {record.name, {begin, begin}, strand, record.length}});
}

/// `first_guide` is that of the first letter, or `nowhere` for all.
void append_letters(Track& track, const std::string& letters, Position first_guide) {
    track.letters += letters;
    track.runs.back().source.span.end += std::ssize(letters);
    for (Position i = 0; i < std::ssize(letters); ++i)
        track.guide.push_back(first_guide == nowhere ? nowhere : static_cast<Place>(first_guide + i));
}

Track reference_track(const StackWindow& window, const GenomeSet& genomes) {
    const GenomeSet::Record& record = genomes.reference_records[window.record];
    Track track;
    const auto append = [&](const Alignment& source, Interval span) {
        if (!track.runs.empty()) span.begin = std::max(span.begin, track.runs.back().source.span.end);
        if (span.empty()) return;
        if (track.runs.empty() || span.begin > track.runs.back().source.span.end)
            start_run(track, record, Strand::forward, span.begin);
        append_letters(track, genomes.reference_letters(source, span), span.begin - window.span.begin);
    };
    if (genomes.species.front().bases) {
        append({{window.record}}, window.span);
        return track;
    }
    for (const auto& alignment : window.alignments)
        append(*alignment, intersection(alignment->target_span(), window.span));
    return track;
}

bool continues(const GuideBlock& last, const GuideBlock& next, const GenomeSet& genomes) {
    const Position between = next.block.query - last.block.end().query;
    if (next.alignment->pairing != last.alignment->pairing || between < 0 || between > longest_insertion)
        return false;
    const std::size_t species = genomes.records[next.alignment->pairing.query].species;
    return between == 0 || next.alignment == last.alignment || genomes.species[species].bases;
}

Track query_track(std::vector<GuideBlock> blocks, const StackWindow& window, const GenomeSet& genomes,
                  Position& covered_twice) {
    std::ranges::stable_sort(blocks, {}, [](const GuideBlock& guide) { return guide.block.target; });
    Track track;
    std::optional<GuideBlock> last;
    for (GuideBlock next : blocks) {
        Block& block = next.block;
        const Position overlap =
            last ? std::clamp<Position>(last->block.end().target - block.target, 0, block.length) : 0;
        covered_twice += overlap;
        block = {block.target + overlap, block.query + overlap, block.length - overlap};
        if (block.length == 0) continue;
        const Alignment& alignment = *next.alignment;
        if (!last || !continues(*last, next, genomes)) {
            start_run(track, genomes.records[alignment.pairing.query], alignment.pairing.strand, block.query);
        } else if (block.query > last->block.end().query) {
            append_letters(track, genomes.query_letters(alignment, {last->block.end().query, block.query}),
                           nowhere);
        }
        append_letters(track, genomes.query_letters(alignment, block.query_span()),
                       block.target - window.span.begin);
        last = next;
    }
    return track;
}

}  // namespace

WindowTracks tracks_of(const StackWindow& window, const GenomeSet& genomes) {
    std::vector<std::vector<GuideBlock>> by_species(genomes.species.size());
    for (const auto& alignment : window.alignments) {
        for (const Block& block : clip_to_target(alignment->blocks, window.span))
            by_species[genomes.records[alignment->pairing.query].species].push_back({block, alignment.get()});
    }
    WindowTracks found{{reference_track(window, genomes)}};
    for (std::size_t species = 1; species < by_species.size(); ++species)
        found.tracks.push_back(
            query_track(std::move(by_species[species]), window, genomes, found.covered_twice));
    return found;
}

}  // namespace orthoweave
