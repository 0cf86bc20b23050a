#include "lib/liftover/liftover.hpp"

#include "lib/core/reshape.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

namespace {

Interval at_least_one_base(Interval span) { return {span.begin, std::max(span.end, span.begin + 1)}; }

}  // namespace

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

Liftover::Choice Liftover::choose(RecordId record, std::span<const Interval> parts) const {
    std::vector<const Alignment*> nearby;
    if (const auto members = members_.find(record); members != members_.end())
        collect(members->second, {parts.front().begin, at_least_one_base(parts.back()).end}, nearby);
    Choice choice;
    std::size_t touching = 0;
    for (const Alignment* chain : nearby) {
        Position length = 0;
        Position aligned = 0;
        for (const Interval part : parts) {
            length += at_least_one_base(part).length();
            aligned +=
                Alignment{.blocks = clip_to_target(chain->blocks, at_least_one_base(part))}.aligned_pairs();
        }
        if (aligned == 0) continue;
        ++touching;
        if (static_cast<double>(aligned) / static_cast<double>(length) >= options_.min_match)
            choice.chains.push_back(chain);
    }
    if (choice.chains.size() > 1 && !options_.multiple) return {{}, "Duplicated in new"};
    if (choice.chains.empty())
        choice.reason = touching == 0   ? deleted_reason
                        : touching == 1 ? "Partially deleted in new"
                                        : "Split in new";
    std::ranges::stable_sort(choice.chains, std::greater(), &Alignment::score);
    return choice;
}

std::optional<Interval> Liftover::image(const Alignment& chain, Interval span) const {
    const std::vector<Block> blocks = clip_to_target(chain.blocks, at_least_one_base(span));
    if (blocks.empty()) return std::nullopt;
    const Interval along{blocks.front().query,
                         span.empty() ? blocks.front().query : blocks.back().end().query};
    return genomes_.on_query_strand(along, chain.pairing, "lifting to the minus strand");
}

}  // namespace orthoweave
