#include "lib/train/trial_sample.hpp"

#include <algorithm>
#include <set>

#include "lib/core/sample.hpp"

namespace orthoweave {

namespace {

/// Many short stretches stand for a genome better than a few long ones, but each cuts alignments at its ends.
constexpr Position trial_stretch = 20'000;
constexpr Position fewest_stretches = 16;
/// The query is kept in tiles of this length, and up to so many of its bases for each of the target's.
constexpr Position query_tile = 4000;
constexpr Position query_bases_per_base = 3;

std::vector<Region> trial_stretches(const Genome& target, Position sample_bases) {
    const Position length = std::clamp<Position>(
        std::min(sample_bases, target.total_length()) / fewest_stretches, 200, trial_stretch);
    std::vector<Region> stretches;
    for (const auto& [record, span] : even_sample(target, sample_bases, length)) {
        for (Position at = span.begin; at < span.end; at += length)
            stretches.push_back({record, intersection(span, {at, at + length})});
    }
    return stretches;
}

Position covered_bases(std::span<const Alignment> alignments, const Genome& target, Position closed_gap = 0) {
    std::vector<Interval> spans;
    for (const Alignment& alignment : alignments) {
        for (const Block& block : alignment.blocks)
            spans.push_back(shifted(block.target_span(), target[alignment.pairing.target].offset));
    }
    return total_length(united(std::move(spans), closed_gap));
}

/// The tiles of the query round the best HSPs of one stretch, as many as that stretch may have.
void add_partners(std::span<const Segment> best_first, const GenomePair& genomes,
                  std::vector<Region>& tiles) {
    const Position allowed =
        query_bases_per_base * (*genomes.target)[best_first.front().pairing.target].length;
    std::set<Region> own;
    for (const Segment& hsp : best_first) {
        if (std::ssize(own) * query_tile > allowed) break;
        const Interval whole{0, (*genomes.query)[hsp.pairing.query].length};
        const Interval near = intersection(
            widened(on_strand(hsp.block.query_span(), hsp.pairing.strand, whole.end), query_tile / 2), whole);
        for (Position at = near.begin / query_tile * query_tile; at < near.end; at += query_tile)
            own.insert({hsp.pairing.query, intersection({at, at + query_tile}, whole)});
    }
    tiles.insert(tiles.end(), own.begin(), own.end());
}

SharedGenome joined_tiles(const Genome& query, std::vector<Region> tiles) {
    std::ranges::sort(tiles);
    std::vector<Region> regions;
    for (const Region& tile : tiles) {
        if (!regions.empty() && regions.back().record == tile.record &&
            tile.span.begin <= regions.back().span.end + query_tile) {
            regions.back().span.end = tile.span.end;
        } else {
            regions.push_back(tile);
        }
    }
    return std::make_shared<Genome>(excerpts(query, regions));
}

/// For the even stretches and for the odd ones.
std::array<SharedGenome, 2> partners_of(const SharedGenome& stretches, const SharedGenome& query,
                                        const Parameters& finder, const Context& context) {
    if (2 * query->total_length() <= query_bases_per_base * stretches->total_length()) return {query, query};
    const Target target(stretches, finder, context);
    std::vector<Segment> hsps;
    Aligner(target, context).hsps(query, sink_into(hsps));
    std::ranges::stable_sort(hsps, {},
                             [](const Segment& hsp) { return std::pair(hsp.pairing.target, -hsp.score); });
    std::array<std::vector<Region>, 2> tiles;
    for (const auto of_stretch :
         runs_of(std::span(hsps), [](const Segment& hsp) { return hsp.pairing.target; }))
        add_partners(of_stretch, {stretches, query}, tiles[of_stretch.front().pairing.target % 2]);
    return {joined_tiles(*query, std::move(tiles[0])), joined_tiles(*query, std::move(tiles[1]))};
}

}  // namespace

TrialPair::TrialPair(SharedGenome stretches, SharedGenome query, Context context)
    : genomes_{std::move(stretches), std::move(query)}, context_(std::move(context)) {}

std::vector<Alignment> TrialPair::align(const Parameters& parameters) const {
    std::vector<Alignment> alignments;
    if (genomes_.target->size() == 0 || genomes_.query->size() == 0) return alignments;
    const Target target(genomes_.target, parameters, context_);
    Aligner(target, context_).align(genomes_.query, sink_into(alignments));
    return alignments;
}

Yield TrialPair::yield(const Parameters& parameters) const {
    const TrialPair control(genomes_.target, std::make_shared<Genome>(genomes_.query->reversed()), context_);
    constexpr Position short_gap = 30;
    const std::vector<Alignment> found = align(parameters);
    return {covered_bases(found, *genomes_.target),
            covered_bases(control.align(parameters), *genomes_.target),
            covered_bases(found, *genomes_.target, short_gap), genomes_.target->total_length()};
}

TrialSample TrialSample::of(const GenomePair& genomes, const Exclusions& exclusions, Position sample_bases,
                            const Parameters& finder, const Context& context) {
    const std::vector<Region> stretches = trial_stretches(*genomes.target, sample_bases);
    std::array<std::vector<Region>, 2> halves;
    for (std::size_t i = 0; i < stretches.size(); ++i) halves[i % 2].push_back(stretches[i]);
    const std::array<SharedGenome, 2> partners = partners_of(
        std::make_shared<Genome>(excerpts(*genomes.target, stretches)), genomes.query, finder, context);
    return {{masked_excerpts(*genomes.target, halves[0], exclusions), partners[0], context},
            {std::make_shared<Genome>(excerpts(*genomes.target, halves[1])), partners[1], context}};
}

}  // namespace orthoweave
