#include "lib/liftover/liftover.hpp"

#include "lib/core/stage.hpp"

namespace orthoweave {

namespace {

Interval base_after(Position position) { return {position, position + 1}; }
Interval base_before(Position position) { return {position - 1, position}; }

struct ChainShare {
    const Alignment* chain;
    Position aligned;

    auto rank() const { return std::pair(aligned, chain->score); }
};

}  // namespace

std::optional<Rectangle> aligned_extent(std::span<const Block> blocks, Interval span) {
    const auto first = std::partition_point(blocks.begin(), blocks.end(),
                                            [&](const Block& b) { return b.end().target <= span.begin; });
    const auto end =
        std::partition_point(first, blocks.end(), [&](const Block& b) { return b.target < span.end; });
    if (first == end || span.empty()) return std::nullopt;
    const Block& last = *std::prev(end);
    const Interval target = intersection(span, {first->target, last.end().target});
    return Rectangle{target,
                     {target.begin - first->begin().diagonal(), target.end - last.begin().diagonal()}};
}

Liftover::Liftover(GenomePair genomes, std::vector<Alignment> chains, const LiftoverOptions& options)
    : genomes_(std::move(genomes)),
      chains_(std::move(chains)),
      furthest_ends_(chains_.size()),
      options_(options) {
    std::ranges::sort(chains_, target_order);
    for (const auto run :
         runs_of(std::span(chains_), [](const Alignment& chain) { return chain.pairing.target; }))
        index(members_[run.front().pairing.target] =
                  shifted({0, std::ssize(run)}, run.data() - chains_.data()));
    for (const Alignment& chain : chains_) {
        first_sums_.push_back(running_sums_.size());
        Position sum = 0;
        for (const Block& block : chain.blocks)
            running_sums_.push_back(std::exchange(sum, sum + block.length));
    }
}

Position Liftover::index(Interval members) {
    if (members.empty()) return 0;
    const Position middle = members.begin + members.length() / 2;
    return furthest_ends_[middle] = std::max({chains_[middle].end().target, index({members.begin, middle}),
                                              index({middle + 1, members.end})});
}

void Liftover::collect(Interval members, Interval span, std::vector<const Alignment*>& found) const {
    const Position middle = members.begin + members.length() / 2;
    if (members.empty() || furthest_ends_[middle] <= span.begin ||
        chains_[members.begin].begin().target >= span.end)
        return;
    collect({members.begin, middle}, span, found);
    if (chains_[middle].target_span().overlaps(span)) found.push_back(&chains_[middle]);
    collect({middle + 1, members.end}, span, found);
}

std::vector<const Alignment*> Liftover::chains_over(RecordId record, Interval span) const {
    std::vector<const Alignment*> found;
    if (const auto members = members_.find(record); members != members_.end())
        collect(members->second, span, found);
    return found;
}

bool Liftover::is_identity() const {
    return !chains_.empty() && std::ranges::all_of(chains_, [&](const Alignment& chain) {
        const Genome::Record& before = (*genomes_.target)[chain.pairing.target];
        const Genome::Record& after = (*genomes_.query)[chain.pairing.query];
        return before.name == after.name && before.length == after.length &&
               chain.pairing.strand == Strand::forward &&
               std::ranges::all_of(chain.blocks, [](const Block& b) { return b.target == b.query; });
    });
}

Position Liftover::aligned_before(const Alignment& chain, Position position) const {
    const auto after =
        std::ranges::partition_point(chain.blocks, [&](const Block& b) { return b.target < position; });
    if (after == chain.blocks.begin()) return 0;
    const auto block = std::prev(after);
    return running_sums_[first_sums_[&chain - chains_.data()] + (block - chain.blocks.begin())] +
           std::min(block->length, position - block->target);
}

Position Liftover::aligned_bases(const Alignment& chain, Interval span) const {
    return span.empty() ? 0 : aligned_before(chain, span.end) - aligned_before(chain, span.begin);
}

Position Liftover::aligned_bases(const Alignment& chain, std::span<const Interval> parts) const {
    Position aligned = 0;
    for (const Interval part : overlapping(parts, chain.target_span())) aligned += aligned_bases(chain, part);
    return aligned;
}

bool Liftover::is_enough(Position aligned, Position length) const {
    return aligned > 0 && static_cast<double>(aligned) / static_cast<double>(length) >= options_.min_match;
}

bool Liftover::takes(const Alignment& chain, Interval span) const {
    return span.empty() ? image(chain, span).has_value()
                        : is_enough(aligned_bases(chain, span), span.length());
}

Liftover::Choice Liftover::choose(RecordId record, std::span<const Interval> parts, bool best) const {
    const Position length = total_length(parts);
    if (length == 0) {
        const std::array sides{base_after(parts.front().begin), base_before(parts.front().begin)};
        const Choice after = choose(record, std::span(sides).first(1), best);
        return after.reason == deleted_reason ? choose(record, std::span(sides).last(1), best) : after;
    }
    std::vector<ChainShare> takers;
    std::size_t touching = 0;
    for (const Alignment* chain : chains_over(record, {parts.front().begin, parts.back().end})) {
        const Position aligned = aligned_bases(*chain, parts);
        if (aligned > 0) ++touching;
        if (is_enough(aligned, length)) takers.push_back({chain, aligned});
    }
    if (takers.empty())
        return {{}, touching == 0 ? deleted_reason : touching == 1 ? partly_deleted_reason : split_reason};
    if (takers.size() > 1 && !options_.multiple) {
        std::ranges::sort(takers, std::greater(), &ChainShare::rank);
        if (!best || takers[0].rank() == takers[1].rank()) return {{}, duplicated_reason};
        return {{takers[0].chain}, {}};
    }
    Choice choice;
    for (const ChainShare& taker : takers) choice.chains.push_back(taker.chain);
    if (takers.size() > 1) std::ranges::stable_sort(choice.chains, std::greater(), &Alignment::score);
    return choice;
}

std::optional<Interval> Liftover::image(const Alignment& chain, Interval span) const {
    Interval along;
    if (const auto extent = aligned_extent(chain.blocks, span.empty() ? base_after(span.begin) : span)) {
        along = {extent->query.begin, span.empty() ? extent->query.begin : extent->query.end};
    } else if (const auto before = aligned_extent(chain.blocks, base_before(span.begin));
               before && span.empty()) {
        along = {before->query.end, before->query.end};
    } else {
        return std::nullopt;
    }
    return genomes_.on_query_strand(along, chain.pairing, "lifting to the minus strand");
}

}  // namespace orthoweave
