#include "lib/fill/gap_search.hpp"

#include <cmath>

#include "lib/fill/evidence.hpp"
#include "lib/fill/flank_extension.hpp"
#include "lib/method/aligner.hpp"

namespace orthoweave {
namespace {

// A narrower area cannot hold a significant alignment.
constexpr Position min_side = 12;
// In a narrower one, or one under three times as long, extending the two ends finds all there is.
constexpr Position min_seeded_side = 40;
// Karlin and Altschul's K, which differs little between the matrices in use.
constexpr double chance_factor = 0.1;

// Within so many bases of a known alignment, all places are about equally likely to continue it.
constexpr double nearby = 10;

double cells_of(const Rectangle& area) {
    return static_cast<double>(area.target.length()) * static_cast<double>(area.query.length());
}

/// The logarithm of the number of places that lie no further from a known alignment than this.
double log_places(Point from, Point to) {
    return std::log((static_cast<double>(std::max<Position>(to.target - from.target, 0)) + nearby) *
                    (static_cast<double>(std::max<Position>(to.query - from.query, 0)) + nearby));
}

}  // namespace

std::vector<Alignment> search_area(const GapPlot& plot, const Rectangle& area, const Scoring& scoring,
                                   double min_hsp_evidence) {
    BaseCounts counts{{50, 50, 50, 50}, {50, 50, 50, 50}};
    counts.add(plot.letters.target_at(area.target), plot.letters.query_at(area.query));
    const double unit = nats_per_score(scoring, counts);
    if (unit <= 0) return {};
    // The thresholds let through so many chance HSPs that extending them costs time in step with the area's
    // sides.
    const double cells = cells_of(area);
    const double chance_hsps = 1 + static_cast<double>(shorter_side(area)) / 300;
    const double nats = std::max(std::log(chance_factor * cells / chance_hsps), min_hsp_evidence);

    Parameters parameters;
    parameters.scoring = scoring;
    parameters.seed = {.pattern = SeedPattern(cells < 1e5   ? "match5"
                                              : cells < 1e7 ? "match6"
                                                            : "match7"),
                       .transitions = 0,
                       .exhaustive = true,
                       .thinning = cells < 1e6 ? 0 : SeedOptions().thinning};
    parameters.extend = {
        .x_drop = matches_worth(scoring, 9), .min_score = std::llround(nats / unit), .entropy = Entropy::off};
    parameters.gapped = {.y_drop = matches_worth(scoring, 30),
                         .min_score = parameters.extend.min_score,
                         .max_depth = 3,
                         .placement = GapPlacement::left};
    const Target target(plot.genomes.target, std::move(parameters));
    const Window window{.area = area, .lifts_mask = true};
    std::vector<Alignment> found;
    Aligner(target).align_within(*plot.genomes.query, {&window, 1}, sink_into(found));
    return found;
}

/// The search of one plot.
class GapSearch::Run {
public:
    Run(const GapSearch& search, const GapPlot& plot, std::span<const Claim> claims,
        std::vector<Block>& blocks)
        : search_(search), plot_(plot), claims_(claims), blocks_(blocks) {}

    /// `searched_cells` is the size of the smallest area round this one that has been seeded.
    void fill(Opening opening, double searched_cells, int depth) {
        constexpr int max_depth = 30;
        const Rectangle& area = opening.area;
        const auto head = opening.open_start || opening.start_is_spent ? std::vector<Block>()
                                                                       : extension(area, Direction::right);
        if (!head.empty()) opening = opening.part(head.back().end(), last_corner(area));
        const auto tail = opening.open_end || opening.end_is_spent ? std::vector<Block>()
                                                                   : extension(area, Direction::left);
        if (!tail.empty()) opening = opening.part(first_corner(area), tail.front().begin());

        opening.start_is_spent = opening.end_is_spent = true;
        append_blocks(blocks_, head);
        if (shorter_side(area) >= min_seeded_side && longer_side(area) >= 3 * min_seeded_side &&
            depth < max_depth)
            fill_round_finds(opening, searched_cells, depth);
        append_blocks(blocks_, tail);
    }

private:
    struct Find {
        Alignment alignment;
        double evidence;
    };

    bool is_claimed(std::span<const Block> blocks, Score score) const {
        constexpr Position slack = 20;  // by which two true alignments may overlap at their ends
        const Interval span{blocks.front().target, blocks.back().end().target};
        auto claim =
            std::ranges::upper_bound(claims_, span.begin, {}, [](const Claim& c) { return c.target.end; });
        for (; claim != claims_.end() && claim->target.begin < span.end; ++claim) {
            if (score < claim->min_score && intersection(claim->target, span).length() > slack) return true;
        }
        return false;
    }

    /// What continues the alignment that ends at a corner of the area, if that is significant.
    std::vector<Block> extension(const Rectangle& area, Direction direction) {
        std::vector<Block> blocks = extend_flank(plot_.letters, area, direction, search_.min_evidence_);
        if (!blocks.empty() && !claims_.empty() &&
            is_claimed(blocks, search_.scorer_.score(blocks, plot_.letters)))
            blocks.clear();
        return blocks;
    }

    void fill_round_finds(const Opening& opening, double searched_cells, int depth) {
        // An area of about the same size would give the same alignments again.
        if (cells_of(opening.area) * 5 < searched_cells) {
            searched_cells = cells_of(opening.area);
            add_finds(opening.area);
        }
        Point from = first_corner(opening.area);
        const std::vector<std::vector<Block>> chosen = best_series(opening);
        for (const std::vector<Block>& blocks : chosen) {
            fill(opening.part(from, blocks.front().begin()), searched_cells, depth + 1);
            append_blocks(blocks_, blocks);
            from = blocks.back().end();
        }
        if (!chosen.empty()) fill(opening.part(from, last_corner(opening.area)), searched_cells, depth + 1);
    }

    void add_finds(const Rectangle& area) {
        constexpr double min_hsp_evidence = 7;
        for (Alignment& found : search_area(plot_, area, search_.scorer_.scoring(), min_hsp_evidence)) {
            if (is_claimed(found.blocks, found.score)) continue;
            const double evidence = evidence_of(found.blocks, plot_.letters, search_.scorer_);
            const Point start = found.begin();
            if (evidence > search_.min_evidence_)
                finds_.insert_or_assign(start, Find{std::move(found), evidence});
        }
    }

    /// The colinear finds within the area that have the most evidence, after each has paid for the places
    /// that it could have had. Where two overlap a little, the later one is trimmed.
    std::vector<std::vector<Block>> best_series(const Opening& opening) const {
        const Rectangle& area = opening.area;
        constexpr std::size_t max_look_back = 200;
        struct Step {
            const Alignment* alignment;
            double total;
            std::size_t previous;
        };
        const Point start = first_corner(area);
        // Each factor of e in the distance from either corner brings the same number of chance finds.
        const auto scales = [](Interval side) {
            return 1 + std::log1p(static_cast<double>(side.length()) / nearby);
        };
        const double price =
            search_.min_evidence_ + std::log(2 * chance_factor * scales(area.target) * scales(area.query));
        std::vector<Step> steps;
        const auto from_start = [&](Point to) { return opening.open_start ? 0 : log_places(start, to); };
        const auto to_end = [&](Point from) {
            return opening.open_end ? 0 : log_places(from, last_corner(area));
        };
        double best_total = opening.open_start ? 0 : -to_end(start);
        std::size_t best = SIZE_MAX;
        for (auto at = finds_.lower_bound(start); at != finds_.end() && at->first.target < area.target.end;
             ++at) {
            const auto& [found, evidence] = at->second;
            if (!area.contains({found.target_span(), found.query_span()})) continue;
            Step step{&found, -from_start(found.begin()), SIZE_MAX};
            for (std::size_t i = steps.size() - std::min(steps.size(), max_look_back); i < steps.size();
                 ++i) {
                const Alignment& before = *steps[i].alignment;
                const Position overlap = std::max({before.end().target - found.begin().target,
                                                   before.end().query - found.begin().query, Position{0}});
                const Position length = shorter_side({found.target_span(), found.query_span()});
                if (2 * overlap >= length || steps[i].total <= step.total) continue;
                const double total = steps[i].total - log_places(before.end(), found.begin()) -
                                     evidence * static_cast<double>(overlap) / static_cast<double>(length);
                if (total > step.total) step = {&found, total, i};
            }
            step.total += evidence - price;
            if (const double total = step.total - to_end(found.end()); total > best_total) {
                best_total = total;
                best = steps.size();
            }
            steps.push_back(step);
        }

        std::vector<std::vector<Block>> series;
        for (std::size_t at = best; at != SIZE_MAX; at = steps[at].previous) {
            const Point from =
                steps[at].previous == SIZE_MAX ? start : steps[steps[at].previous].alignment->end();
            std::vector<Block> blocks =
                blocks_within(steps[at].alignment->blocks, area_between(from, last_corner(area)));
            if (!blocks.empty()) series.push_back(std::move(blocks));
        }
        std::ranges::reverse(series);
        return series;
    }

    const GapSearch& search_;
    const GapPlot& plot_;
    std::span<const Claim> claims_;
    std::vector<Block>& blocks_;
    std::map<Point, Find>
        finds_;  // by their starts; one that was too weak for a large area may do in a smaller
};

GapSearch::GapSearch(const Scoring& scoring, double min_evidence)
    : scorer_(scoring), min_evidence_(min_evidence) {}

std::vector<Block> GapSearch::fill(const SpanLetters& letters, Opening opening, const Cuts& cuts,
                                   std::span<const Claim> claims) const {
    if (shorter_side(opening.area) < min_side) return {};
    const Remainder target(letters.target, opening.area.target, cuts.target);
    const Remainder query(letters.query, opening.area.query, cuts.query);
    if (std::min(std::ssize(target.letters()), std::ssize(query.letters())) < min_side) return {};
    std::vector<Claim> moved(claims.begin(), claims.end());
    for (Claim& claim : moved)
        claim.target = {target.from_whole(claim.target.begin), target.from_whole(claim.target.end)};
    const GapPlot plot(target.letters(), query.letters());
    std::vector<Block> blocks;
    opening.area = plot.whole();
    Run(*this, plot, moved, blocks).fill(opening, std::numeric_limits<double>::infinity(), 0);
    return to_whole(blocks, target, query);
}

}  // namespace orthoweave
