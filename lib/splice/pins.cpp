#include "lib/splice/pins.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

namespace orthoweave {

namespace {

constexpr Position error_margin = 5;
constexpr Position junction_margin = 14;
constexpr Position widest_gap_in_exon = 100;

}  // namespace

std::vector<Block> exact_runs(const SequencePair& pair, Block block) {
    std::vector<Block> runs;
    Position start = 0;
    const auto close = [&](Position end) {
        if (end > start) runs.push_back({block.target + start, block.query + start, end - start});
        start = end + 1;
    };
    for (Position offset = 0; offset < block.length; offset += bases_per_word) {
        const Planes target = pair.target.window(block.target + offset);
        const Planes query = pair.query.window(block.query + offset);
        std::uint64_t stops = (target.pyrimidine ^ query.pyrimidine) | (target.keto ^ query.keto) |
                              target.masked | query.masked;
        for (stops &= low_bits(block.length - offset); stops != 0; stops &= stops - 1)
            close(offset + std::countr_zero(stops));
    }
    close(block.length);
    return runs;
}

Pins pins_of(const SequencePair& pair, std::span<const Block> hsps, const SpliceOptions& options) {
    const auto in_one_exon = [&](const Block& a, const Block& b) {
        return std::abs(a.begin().diagonal() - b.begin().diagonal()) <= options.exon_diagonals &&
               b.query - a.end().query < widest_gap_in_exon;
    };
    Pins pins;
    double substitutions = 0;
    double indels = 0;
    double bases = 0;
    for (std::size_t first = 0, last = 0; first < hsps.size(); first = ++last) {
        while (last + 1 < hsps.size() && in_one_exon(hsps[last], hsps[last + 1])) ++last;
        // Where HSPs overlap, the junction may lie anywhere in what they share.
        const Interval safe = widened(
            {std::max(hsps[first].query, first > 0 ? hsps[first - 1].end().query : 0),
             std::min(hsps[last].end().query, last + 1 < hsps.size() ? hsps[last + 1].query : max_position)},
            -junction_margin);
        bases += static_cast<double>(hsps[last].end().query - hsps[first].query);
        for (std::size_t i = first; i <= last; ++i) {
            const std::vector<Block> runs = exact_runs(pair, hsps[i]);
            Position matches = 0;
            for (const Block& run : runs) {
                matches += run.length;
                const Block pin =
                    run.within_query(intersection(widened(run.query_span(), -error_margin), safe));
                const Point done = pins.blocks.empty() ? Point{} : pins.blocks.back().end();
                const Block free = pin.within_query(
                    {std::max(done.query, done.target - pin.begin().diagonal()), max_position});
                if (pin.length > 0 && free.length > 0) pins.blocks.push_back(free);
            }
            substitutions += static_cast<double>(hsps[i].length - matches);
            if (i == last) continue;
            // A gap between HSPs has one error, and more as it gets longer.
            const double hidden =
                static_cast<double>(std::max<Position>(hsps[i + 1].query - hsps[i].end().query, 0)) / 16;
            (hsps[i].begin().diagonal() == hsps[i + 1].begin().diagonal() ? substitutions : indels) += 1;
            substitutions += hidden;
            indels += options.cross_species ? 0 : hidden;
        }
    }
    if (pins.blocks.empty()) {
        const Block longest = *std::ranges::max_element(hsps, {}, &Block::length);
        pins.blocks.push_back(longest.within_query(shifted({0, 1}, longest.query + longest.length / 2)));
    }
    // A short transcript is taken for a usual one.
    constexpr double prior_bases = 40;
    const ErrorRates prior = options.cross_species ? ErrorRates{0.15, 0.01} : ErrorRates{0.005, 0.005};
    pins.rates = {std::min((substitutions + prior_bases * prior.substitution) / (bases + prior_bases), 0.3),
                  std::min((indels + prior_bases * prior.indel) / (bases + prior_bases), 0.1)};
    // The parts that have HSPs are the best conserved.
    if (options.cross_species)
        pins.rates.substitution = std::max(pins.rates.substitution, prior.substitution);
    return pins;
}

}  // namespace orthoweave
