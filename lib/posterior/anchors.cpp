#include "lib/posterior/anchors.hpp"

#include "lib/core/parallel.hpp"
#include "lib/method/aligner.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

double area_of(const Rectangle& area) {
    return static_cast<double>(area.target.length()) * static_cast<double>(area.query.length());
}

/// Shorter words, and masked ones too, as far as their chance hits stay few for each base.
std::vector<Segment> chain_in(const SequencePair& sequences, const Rectangle& area, int threads) {
    constexpr double small_area = 2.5e9;
    constexpr double score_per_nat = 100;  // of HOXD70
    constexpr double surprise = 3;         // in nats, beyond the size of the area
    const auto target = std::make_shared<Genome>(Genome::excerpt(sequences.target, area.target));
    const auto query = std::make_shared<Genome>(Genome::excerpt(sequences.query, area.query));
    const bool is_small = area_of(area) < small_area;
    SeedOptions seeds{.strands = Strands::plus, .exhaustive = is_small};
    if (is_small) {
        seeds.pattern = SeedPattern("match7");
        seeds.transitions = 0;
    }
    for (Genome* genome : {target.get(), query.get()}) {
        if (is_small || genome->unmasked_length() < genome->total_length() / 10) genome->unmask();
    }
    const ExtendOptions extension{
        .min_score = std::llround(score_per_nat * (std::log(area_of(area)) + surprise)), .chain = true};
    const Target searched(target, {.seed = seeds, .extend = extension});
    std::vector<Segment> chain;
    Aligner(searched, {.threads = threads}).hsps(query, sink_into(chain));
    for (Segment& hsp : chain) shift({&hsp.block, 1}, {area.target.begin, area.query.begin});
    return chain;
}

/// The chain's blocks, and those found between them.
std::vector<Block> filled(const SequencePair& sequences, const Rectangle& area,
                          std::span<const Segment> chain, int threads) {
    constexpr Position min_side = 300;  // the band takes in a narrower gap at little cost
    constexpr Position uncertain_end = 8;
    std::vector<Block> blocks;
    std::vector<Rectangle> gaps;
    Point reached{area.target.begin, area.query.begin};
    for (const Segment& hsp : chain) {
        const Position overlap =
            std::max({Position{0}, reached.target - hsp.block.target, reached.query - hsp.block.query});
        const Block block = hsp.block.within_query(
            {hsp.block.query + overlap + uncertain_end, hsp.block.end().query - uncertain_end});
        if (block.length <= 0) continue;
        gaps.push_back({{reached.target, block.target}, {reached.query, block.query}});
        reached = blocks.emplace_back(block).end();
    }
    if (blocks.empty()) return blocks;
    gaps.push_back({{reached.target, area.target.end}, {reached.query, area.query.end}});
    std::vector<std::vector<Block>> parts(gaps.size());
    parallel_for(threads, gaps.size(), [&](std::size_t i) {
        if (std::min(gaps[i].target.length(), gaps[i].query.length()) >= min_side)
            parts[i] = filled(sequences, gaps[i], chain_in(sequences, gaps[i], 1), 1);
        if (i < blocks.size()) parts[i].push_back(blocks[i]);
    });
    return joined(std::move(parts));
}

Score score_of(std::span<const Segment> chain) {
    Score score = 0;
    for (const Segment& hsp : chain) score += hsp.score;
    return score;
}

}  // namespace

Anchors find_anchors(const SequencePair& forward, const SequencePair& reverse, Strands strands, int threads) {
    constexpr Score min_lead = 3000;
    const auto chain_on = [&](Strand strand, const SequencePair& sequences) {
        return includes(strands, strand) ? chain_in(sequences, sequences.whole(), threads)
                                         : std::vector<Segment>();
    };
    const std::vector<Segment> plus = chain_on(Strand::forward, forward);
    const std::vector<Segment> minus = chain_on(Strand::reverse, reverse);
    if (strands == Strands::minus || score_of(minus) > 2 * score_of(plus) + min_lead)
        return {Strand::reverse, filled(reverse, reverse.whole(), minus, threads)};
    return {Strand::forward, filled(forward, forward.whole(), plus, threads)};
}

}  // namespace orthoweave
