#include "lib/genes/locus.hpp"

#include "lib/core/letters.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

void GeneStrand::append_to(Codes& codes, Interval span) const {
    if (!circular_) return codes.append(view_, span);
    while (!span.empty()) {
        const Interval turn =
            intersection(shifted(span, first_turn(span.begin, view_.length())), {0, view_.length()});
        codes.append(view_, turn);
        span.begin += turn.length();
    }
}

Stretch GeneStrand::stretch(Interval span) const {
    Stretch result{span.begin, {}};
    append_to(result.codes, span);
    return result;
}

std::optional<Position> GeneStrand::find_gap(Interval span) const {
    constexpr Position shortest_gap = 5;  // fewer are bases that were read poorly
    constexpr Position longest_look = 1'000'000;
    span.end = std::min(span.end, span.begin + longest_look);
    if (span.empty()) return std::nullopt;
    const Stretch bases = stretch(span);
    const std::uint8_t* end = bases.at(span.end);
    const std::uint8_t* run = std::search_n(bases.at(span.begin), end, shortest_gap, not_a_base);
    return run == end ? std::nullopt : std::optional(span.end - (end - run));
}

std::optional<Position> Locus::boundary(Position position, Direction prefer) const {
    const auto before = aligned_extent(guide, {position - 1, position});
    const auto after = aligned_extent(guide, {position, position + 1});
    if (after && (!before || prefer == Direction::right)) return after->query.begin;
    return before ? std::optional(before->query.end) : std::nullopt;
}

Locus::Hole Locus::hole_round(Interval span) const {
    // A few bases at the span's ends may be aligned by chance, so its middle decides.
    const Position middle = span.begin + span.length() / 2;
    const auto widest = [&] {
        auto best = std::ranges::partition_point(guide, [&](const Block& b) { return b.target < middle; });
        const auto lost_before = [&](auto block) {
            return intersection(span, {block == guide.begin() ? span.begin : std::prev(block)->end().target,
                                       block == guide.end() ? span.end : block->target})
                .length();
        };
        auto block =
            std::ranges::partition_point(guide, [&](const Block& b) { return b.target <= span.begin; });
        for (;; ++block) {
            if (lost_before(block) > lost_before(best)) best = block;
            if (block == guide.end() || block->target >= span.end) return best;
        }
    };
    const auto next = widest();
    const auto reach = [](Position distance) { return std::max<Position>(distance, 0) * 3 / 2 + 100; };
    if (next == guide.begin()) {
        return {{{span.begin, next->target}, {next->query - reach(next->target - span.begin), next->query}}};
    }
    const Point from = std::prev(next)->end();
    if (next == guide.end())
        return {{{from.target, span.end}, {from.query, from.query + reach(span.end - from.target)}}};
    return {{{from.target, next->target}, {from.query, next->query}}, true};
}

Locus make_locus(const GenomePair& genomes, Pairing pairing, std::vector<Block> blocks, Strand strand,
                 bool circular) {
    if (strand == Strand::reverse) mirror(blocks, genomes.known_lengths(pairing, "projecting genes"));
    return {{*genomes.target, pairing.target, strand, circular},
            {*genomes.query, pairing.query, strand == pairing.strand ? Strand::forward : Strand::reverse,
             circular},
            std::move(blocks)};
}

}  // namespace orthoweave
