#include "lib/liftover/features.hpp"

#include <fmt/core.h>

namespace orthoweave {

namespace {

/// A thick part of no length marks a feature that does not code. It stays at the end where it was.
Interval thick_image(const Liftover& liftover, const Alignment& chain, const Feature& feature,
                     std::span<const Interval> kept_blocks, Interval new_span) {
    const Interval thick = feature.thick.value_or(Interval{});
    std::optional<Interval> image;
    for (const Interval block : kept_blocks) {
        const Interval part = intersection(block, thick);
        if (const auto lifted = part.empty() ? std::nullopt : liftover.image(chain, part))
            image = hull(*lifted, image.value_or(*lifted));
    }
    // Some programs let the thick part start or end between two blocks.
    const bool ends_in_blocks = !thick.empty() &&
                                !overlapping(feature.blocks, {thick.begin, thick.begin + 1}).empty() &&
                                !overlapping(feature.blocks, {thick.end - 1, thick.end}).empty();
    if (!ends_in_blocks && thick.end != feature.span().begin && keeps_ends(chain, thick)) {
        if (const auto whole = liftover.image(chain, thick); whole && new_span.contains(*whole))
            image = whole;
    }
    if (thick.empty() && thick.begin == feature.span().end) return {new_span.end, new_span.end};
    return image.value_or(Interval{new_span.begin, new_span.begin});
}

}  // namespace

bool keeps_ends(const Alignment& chain, Interval span) {
    const auto extent = aligned_extent(chain.blocks, span);
    return span.empty() || (extent && extent->target == span);
}

LiftedFeature lift_feature(const Liftover& liftover, std::string_view sequence, const Feature& feature,
                           const BlockRule& rule, LiftCounts& counts) {
    ++counts.features;
    const Genome& genome = *liftover.genomes().target;
    const auto record = genome.find(sequence);
    if (!record) {
        ++counts.on_unknown_sequences;
        ++counts.unmapped;
        return {{}, std::string(deleted_reason)};
    }
    if (genome[*record].length != unknown_length && feature.span().end > genome[*record].length)
        ++counts.past_the_end;

    const Liftover::Choice choice =
        liftover.choose(*record, feature.blocks, feature.has_blocks || liftover.options().best);
    LiftedFeature lifted{{}, std::string(choice.reason)};
    bool trimmed = false;
    bool lost_summit = false;
    for (const Alignment* chain : choice.chains) {
        PlacedFeature place{chain->pairing.query,
                            chain->pairing.strand == Strand::reverse,
                            {.has_blocks = feature.has_blocks}};
        std::vector<Interval>& images = place.feature.blocks;
        std::vector<Interval> kept;
        bool loses_an_end = false;
        for (const Interval block : feature.blocks) {
            const auto image = liftover.image(*chain, block);
            const bool is_whole = !(feature.has_blocks || rule.whole_blocks) || keeps_ends(*chain, block);
            if (!image || (rule.whole_blocks && !is_whole)) continue;
            loses_an_end = loses_an_end || !is_whole;
            images.push_back(*image);
            if (feature.thick) kept.push_back(block);
        }
        if (images.empty() || static_cast<double>(images.size()) <
                                  rule.min_blocks.value_or(1) * static_cast<double>(feature.blocks.size())) {
            lifted.reason =
                fmt::format("Boundary problem: {} of {} blocks map", images.size(), feature.blocks.size());
            continue;
        }
        trimmed = trimmed || loses_an_end;
        if (place.turned) std::ranges::reverse(images);
        const Interval span = place.feature.span();
        if (feature.thick) place.feature.thick = thick_image(liftover, *chain, feature, kept, span);
        if (feature.summit) {
            const auto base = liftover.image(*chain, {*feature.summit, *feature.summit + 1});
            if (base && span.contains(*base)) place.feature.summit = base->begin;
            lost_summit = lost_summit || !place.feature.summit;
        }
        lifted.places.push_back(std::move(place));
    }
    if (trimmed) ++counts.trimmed;
    if (lost_summit) ++counts.lost_summits;
    if (lifted.places.empty()) ++counts.unmapped;
    return lifted;
}

}  // namespace orthoweave
