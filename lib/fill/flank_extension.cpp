#include "lib/fill/flank_extension.hpp"

#include "lib/core/letters.hpp"
#include "lib/fill/evidence.hpp"
#include "lib/posterior/accuracy.hpp"

namespace orthoweave {
namespace {

constexpr Position stride = 600;  // the bases that one step of an extension looks at

constexpr ReachLimits reach_limits{.drop = 11, .width = 11, .corner_bonus = 2};
constexpr double block_cost =
    1;  // in pairs that are expected to be right, so that doubtful DNA does not fall into crumbs

/// Neutral DNA near the limit of detection, as between human and mouse. Closer DNA is easy under any model.
/// Long gaps are left to the seeds, since they would make the band of paths much wider.
PairHmm twilight_model(double gc_share) {
    return {.gc_share = gc_share,
            .neutral = {0.21, 0.2},
            .conserved = {0.08, 0.05},
            .enter_conserved = 0.003,
            .leave_conserved = 0.04,
            .gaps = {{{0.014, 0.5}, {0.01, 0.12}, {1e-7, 0.025}}}};
}

/// The letters next to a corner, in the order in which the extension meets them.
std::string letters_ahead(std::string_view side, Direction direction) {
    const std::size_t count = std::min<std::size_t>(side.size(), stride);
    return direction == Direction::right
               ? std::string(side.substr(0, count))
               : std::string(side.rbegin(), side.rbegin() + static_cast<std::ptrdiff_t>(count));
}

double gc_share_of(std::string_view target, std::string_view query) {
    BaseCounts counts{{10, 10, 10, 10}, {10, 10, 10, 10}};
    counts.add(target, query);
    const auto both = [&](int base) { return counts.target[base] + counts.query[base]; };
    return (both(1) + both(2)) / (both(0) + both(1) + both(2) + both(3));
}

/// One step, counted from the corner.
std::vector<Block> extension_step(std::string target, const std::string& query, double min_evidence) {
    // A tandem repeat aligns to another in many ways, and their sum would pass for evidence.
    const std::vector<bool> tandem = tandem_letters(target);
    for (std::size_t i = 0; i < target.size(); ++i) {
        if (tandem[i]) target[i] = 'N';
    }
    const PairHmm model = twilight_model(gc_share_of(target, query));
    std::vector<float> rarities(target.size());
    const std::array by_code{2 / (1 - model.gc_share), 2 / model.gc_share, 2 / model.gc_share,
                             2 / (1 - model.gc_share), 1.0};
    std::ranges::transform(target, rarities.begin(),
                           [&](char letter) { return static_cast<float>(by_code[base_code(letter)]); });
    Reach reach = ForwardBackward(target, query, {}, rarities).best_reach(model, reach_limits);
    if (reach.log_odds < min_evidence) return {};
    const Point end = reach.end;
    ForwardBackward paths(std::string_view(target).substr(0, end.target),
                          std::string_view(query).substr(0, end.query), std::move(reach.cells),
                          std::span(rarities).first(end.target));
    std::vector<Block> blocks;
    for (const LikelyPair& pair : most_accurate_path(paths.posteriors(model).pairs, end, block_cost))
        append_block(blocks, {pair.target, pair.query, 1});
    return blocks;
}

}  // namespace

std::vector<Block> extend_flank(const SpanLetters& letters, Rectangle area, Direction direction,
                                double min_evidence) {
    constexpr Position min_side = 8;
    const bool rightwards = direction == Direction::right;
    std::vector<std::vector<Block>> steps;
    while (shorter_side(area) >= min_side) {
        std::vector<Block> blocks =
            extension_step(letters_ahead(letters.target_at(area.target), direction),
                           letters_ahead(letters.query_at(area.query), direction), min_evidence);
        if (blocks.empty()) break;
        const Point gone = blocks.back().end();
        if (!rightwards) mirror(blocks, {area.target.length(), area.query.length()});
        shift(blocks, first_corner(area));
        area = rightwards ? area_between(blocks.back().end(), last_corner(area))
                          : area_between(first_corner(area), blocks.front().begin());
        steps.push_back(std::move(blocks));
        // A step that ended well before its letters did has seen that nothing follows.
        if (std::max(gone.target, gone.query) < stride * 2 / 3) break;
    }
    if (!rightwards) std::ranges::reverse(steps);
    std::vector<Block> blocks;
    for (const std::vector<Block>& step : steps) append_blocks(blocks, step);
    return blocks;
}

}  // namespace orthoweave
