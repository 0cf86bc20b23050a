#include "lib/variants/evidence.hpp"

namespace orthoweave::variants {
namespace {

/// Longer than most transposons. A stretch like this is worth reporting even if it has other copies, as every
/// stretch does in a polyploid.
constexpr Position min_beyond_doubt = 20'000;

double divergence_limit(std::span<const Piece> pieces) {
    constexpr double times_typical = 2;
    constexpr double allowance = 0.03;
    Position pairs = 1;
    Position mismatches = 0;
    for (const Piece& piece : pieces) {
        pairs += piece.pairs;
        mismatches += piece.mismatches;
    }
    return times_typical * static_cast<double>(mismatches) / static_cast<double>(pairs) + allowance;
}

/// The places where the depth rises or falls by one.
using DepthSteps = std::vector<std::pair<Position, int>>;

std::vector<IntervalSet> deep_stretches(std::span<DepthSteps> records, int min_depth) {
    std::vector<IntervalSet> deep;
    for (DepthSteps& steps : records) {
        std::ranges::sort(steps);
        IntervalSet& set = deep.emplace_back();
        int depth = 0;
        for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
            depth += steps[i].second;
            if (depth >= min_depth && steps[i].first < steps[i + 1].first)
                append_interval(set, {steps[i].first, steps[i + 1].first});
        }
    }
    return deep;
}

Position bases_outside(const IntervalSet& set, Interval span) {
    Position outside = span.length();
    for (const Interval member : overlapping(set, span)) outside -= intersection(member, span).length();
    return outside;
}

}  // namespace

Evidence::Evidence(const Selection& selection, const GenomePair& genomes, const CallOptions& options)
    : options_(options), max_divergence_(divergence_limit(selection.won)) {
    std::vector<DepthSteps> target(genomes.target->size());
    std::vector<DepthSteps> query(genomes.query->size());
    const auto add = [](DepthSteps& steps, Interval span) {
        steps.insert(steps.end(), {{span.begin, 1}, {span.end, -1}});
    };
    for (const Piece& piece : selection.lost) {
        if (is_too_diverged(piece)) continue;
        add(target[piece.pairing.target], piece.target);
        add(query[piece.pairing.query], piece.query);
    }
    once_ = {deep_stretches(target, 1), deep_stretches(query, 1)};
    twice_ = {deep_stretches(target, 2), deep_stretches(query, 2)};
}

bool Evidence::is_too_diverged(const Piece& piece) const {
    constexpr double by_chance = 2;  // mismatches, which matter in a short piece
    return static_cast<double>(piece.mismatches) >
           max_divergence_ * static_cast<double>(piece.pairs) + by_chance;
}

Point Evidence::Contested::outside(const Piece& piece) const {
    return {bases_outside(target[piece.pairing.target], piece.target),
            bases_outside(query[piece.pairing.query], piece.query)};
}

Support Evidence::of_lost(const Piece& piece) const {
    if (is_too_diverged(piece)) return {piece.pairs};
    const Point unique = twice_.outside(piece);
    return {piece.pairs, piece.pairs, std::min({piece.pairs, unique.target, unique.query})};
}

Support Evidence::of_won(const Piece& piece) const {
    Support support = of_lost(piece);
    const Point uncontested = once_.outside(piece);
    support.unique = std::min(support.unique, std::max(uncontested.target, uncontested.query));
    return support;
}

bool Evidence::suffices(const Support& support) const {
    // A long transposon may have a short stretch that none of its other copies share.
    const Position for_its_length = std::min(support.aligned / 4, 10 * options_.min_unique);
    return support.aligned >= options_.min_size &&
           (support.similar >= min_beyond_doubt ||
            support.unique >= std::max(options_.min_unique, for_its_length));
}

}  // namespace orthoweave::variants
