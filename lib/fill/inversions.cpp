#include "lib/fill/inversions.hpp"

#include <cmath>

#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "lib/fill/evidence.hpp"
#include "lib/merge/duplicates.hpp"

namespace orthoweave {
namespace {

constexpr Position min_inversion = 40;
// The search of the whole genomes finds longer ones, and no alignment runs through them.
constexpr Position max_dip = 5000;
// Unrelated bases may align well by chance for a while, so an inversion can reach this far out of its dip.
constexpr Position dip_margin = 60;

/// Follows a running score, and notes each stretch from a peak down to the lowest point before it recovers.
class DipFinder {
public:
    DipFinder(Point start, Score min_fall, Score recovery)
        : min_fall_(min_fall), recovery_(recovery), peak_(start), bottom_(start) {}

    void step(Score change, Point to) {
        level_ += change;
        if (level_ < lowest_) {
            lowest_ = level_;
            bottom_ = to;
        } else if (level_ >= 0 || level_ - lowest_ >= recovery_) {
            restart(to);
        }
    }

    void restart(Point at) {
        // A dip that is far longer in one sequence is an insertion.
        const Rectangle dip = area_between(peak_, bottom_);
        if (-lowest_ >= min_fall_ && shorter_side(dip) >= min_inversion &&
            longer_side(dip) <= std::min(max_dip, 2 * shorter_side(dip) + 500))
            dips_.push_back(dip);
        level_ = lowest_ = 0;
        peak_ = bottom_ = at;
    }

    std::vector<Rectangle> take() { return std::move(dips_); }

private:
    Score min_fall_;
    Score recovery_;
    Point peak_;
    Point bottom_;
    Score level_ = 0;  // below the peak
    Score lowest_ = 0;
    std::vector<Rectangle> dips_;
};

}  // namespace

std::vector<Rectangle> find_dips(const Alignment& chain, Interval part, double identity,
                                 const FillMethod& method) {
    const std::vector<Block> blocks = clip_to_target(chain.blocks, part);
    if (blocks.empty()) return {};
    const SequencePair sequences = method.genomes.views(chain.pairing);
    const AlignmentScorer& scorer = method.search.scorer();
    const Scoring& scoring = scorer.scoring();
    // Between close genomes a stretch stands out even if it only fails to gain.
    const Score expected = matches_worth(scoring, 1.5 * std::max(identity - 0.7, 0.0));
    DipFinder finder(blocks.front().begin(), matches_worth(scoring, 20), matches_worth(scoring, 25));
    Point done = blocks.front().begin();
    for (const Block& block : blocks) {
        // A long insertion is no sign of an inversion, but bases that both sequences leave out are.
        const Rectangle gap = area_between(done, block.begin());
        if (longer_side(gap) > max_dip) {
            finder.restart(block.begin());
        } else if (longer_side(gap) > 0) {
            finder.step(-scoring.gap_cost(std::min<Position>(longer_side(gap), 10)) -
                            matches_worth(scoring, 0.2 * static_cast<double>(
                                                             std::min<Position>(shorter_side(gap), 150))),
                        block.begin());
        }
        const SpanLetters letters = letters_of({&block, 1}, sequences);
        for (Position i = 0; i < block.length; ++i)
            finder.step(scorer.columns()(letters.target[i], letters.query[i]) - expected,
                        {block.target + i + 1, block.query + i + 1});
        done = block.end();
    }
    finder.restart(done);

    std::vector<Rectangle> dips = finder.take();
    // Each grows by a margin, but only up to half of the way to the next, and never to the end of the part.
    Position free_from = blocks.front().target + 1;
    for (std::size_t i = 0; i < dips.size(); ++i) {
        const Position free_to =
            i + 1 < dips.size() ? (dips[i].target.end + dips[i + 1].target.begin) / 2 : done.target - 1;
        const Interval span = intersection(widened(dips[i].target, dip_margin), {free_from, free_to});
        const std::vector<Block> within = clip_to_target(blocks, span);
        if (!within.empty())
            dips[i] = {span, hull(dips[i].query, {within.front().query, within.back().end().query})};
        free_from = free_to;
    }
    return dips;
}

std::optional<Inversion> find_inversion(const Alignment& chain, const Rectangle& dip, double identity,
                                        const FillMethod& method) {
    const SequencePair sequences = method.genomes.views(chain.pairing);
    const AlignmentScorer& scorer = method.search.scorer();
    SpanLetters letters{
        {}, sequences.target.letters(dip.target), reverse_complement(sequences.query.letters(dip.query))};
    const Cuts young = method.young_repeats(letters, identity);
    for (const Interval span : young.target)
        letters.target.replace(span.begin, span.length(), span.length(), 'N');
    for (const Interval span : young.query)
        letters.query.replace(span.begin, span.length(), span.length(), 'N');
    const GapPlot plot(std::move(letters.target), std::move(letters.query));
    // There are many more dips than inversions, and a false one would be a false rearrangement.
    const double needed = method.search.min_evidence() + 5 +
                          std::log(static_cast<double>(dip.target.length() * dip.query.length()));
    const std::vector<Alignment> finds = search_area(plot, plot.whole(), scorer.scoring(), needed * 0.55);
    if (finds.empty()) return std::nullopt;
    Alignment best = std::ranges::max(finds, {}, &Alignment::score);
    const Rectangle turned{shifted(best.target_span(), dip.target.begin),
                           shifted(on_other_strand(best.query_span(), dip.query.length()), dip.query.begin)};
    if (shorter_side(turned) < min_inversion) return std::nullopt;

    // It must be significant, and win over the best that the chain makes of the same bases, as it could not
    // if they were a palindrome.
    if (evidence_of(best.blocks, plot.letters, scorer) < needed) return std::nullopt;
    Patch patch{dip.target};
    const std::vector<Block> around = clip_to_target(chain.blocks, dip.target);
    const std::vector<Block> head = blocks_within(around, area_between({}, first_corner(turned)));
    const std::vector<Block> tail =
        blocks_within(around, area_between(last_corner(turned), {max_position, max_position}));
    const Alignment lost{.blocks =
                             clip_to_target(around, {head.empty() ? 0 : head.back().end().target,
                                                     tail.empty() ? max_position : tail.front().target})};
    if (!lost.blocks.empty() &&
        !maximal_pieces(lost, scorer, letters_of(lost.blocks, sequences), best.score / 2).empty())
        return std::nullopt;
    patch.blocks = head;
    append_blocks(patch.blocks, tail);

    shift(best.blocks, {dip.target.begin, sequences.query.length() - dip.query.end});
    const Pairing other_strand{chain.pairing.target, chain.pairing.query, opposite(chain.pairing.strand)};
    return Inversion{{other_strand, 0, std::move(best.blocks)}, std::move(patch)};
}

std::vector<Alignment> without_known(std::vector<Alignment> inversions, std::span<const Alignment> chains) {
    const auto start_of = [](const Alignment& x) { return std::pair(x.pairing, x.begin().target); };
    std::ranges::stable_sort(inversions, {}, start_of);
    std::vector<bool> is_known(inversions.size());
    for (const Alignment& chain : chains) {
        auto inversion = std::ranges::lower_bound(
            inversions, std::pair(chain.pairing, chain.begin().target - max_dip - 2 * dip_margin), {},
            start_of);
        for (; inversion != inversions.end() &&
               start_of(*inversion) < std::pair(chain.pairing, chain.end().target);
             ++inversion) {
            const Alignment shared{.blocks = shared_pairs(inversion->blocks, chain.blocks)};
            if (2 * shared.aligned_pairs() > inversion->aligned_pairs())
                is_known[inversion - inversions.begin()] = true;
        }
    }
    std::vector<Alignment> unknown;
    for (std::size_t i = 0; i < inversions.size(); ++i) {
        if (!is_known[i]) unknown.push_back(std::move(inversions[i]));
    }
    return unknown;
}

}  // namespace orthoweave
