#include "lib/fill/gap_filler.hpp"

#include <cmath>
#include <deque>

#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "lib/fill/evidence.hpp"
#include "lib/gapped/tidy_gaps.hpp"

namespace orthoweave {
namespace {

constexpr Position walking_window = 10'000;

/// An alignment that meets a repeat which only one lineage has tends to run on into it, and so uses up bases
/// whose partners lie beyond. This gives the point where a flank last pairs two unmasked bases, or else the
/// corner.
Point last_sound_point(std::span<const Block> flank, Point corner, Direction away,
                       const SequencePair& sequences) {
    for (std::size_t i = 0; i < flank.size(); ++i) {
        const Block& block = flank[away == Direction::right ? i : flank.size() - 1 - i];
        const SpanLetters letters = letters_of({&block, 1}, sequences);
        for (Position done = 0; done < block.length; ++done) {
            const Position column = away == Direction::right ? done : block.length - 1 - done;
            if (is_lower(letters.target[column]) || is_lower(letters.query[column])) continue;
            const Position vertex = away == Direction::right ? column : column + 1;
            return {block.target + vertex, block.query + vertex};
        }
    }
    return corner;
}

/// The masked stretches that are not young, without the shreds that the ends of young ones leave.
IntervalSet old_repeats(const IntervalSet& masked, const IntervalSet& young, Interval whole) {
    constexpr Position min_length = 50;
    IntervalSet old = intersection(masked, complement(young, whole));
    std::erase_if(old, [](Interval span) { return span.length() < min_length; });
    return old;
}

bool is_all_n(std::string_view letters) { return letters.find_first_not_of("Nn") == std::string_view::npos; }

class GapFiller {
public:
    GapFiller(const ChainGap& gap, const Alignment& chain, double identity, const FillMethod& method)
        : gap_(gap),
          chain_(chain),
          identity_(identity),
          method_(method),
          options_(method.options),
          sequences_(method.genomes.views(chain.pairing)) {}

    Patch run() {
        Opening opening = gap_.opening;
        if (options_.control == FillControl::none) loosen_flanks(opening.area);
        Patch patch{opening.area.target};
        if (!opening.open_start && !opening.open_end && longer_side(opening.area) <= options_.max_gap) {
            patch.blocks = fill_window(opening);
            return patch;
        }
        // The walk from one end must leave the other flank what it had.
        Point from = first_corner(opening.area);
        if (!opening.open_start) patch.blocks = walk(from, last_corner(gap_.opening.area), Direction::right);
        if (!patch.blocks.empty()) from = patch.blocks.back().end();
        if (!opening.open_end)
            append_blocks(patch.blocks, walk(from, last_corner(opening.area), Direction::left));
        return patch;
    }

private:
    void loosen_flanks(Rectangle& area) {
        head_ = clip_to_target(chain_.blocks, {gap_.leeway.begin, area.target.begin});
        tail_ = clip_to_target(chain_.blocks, {area.target.end, gap_.leeway.end});
        area = area_between(last_sound_point(head_, first_corner(area), Direction::left, sequences_),
                            last_sound_point(tail_, last_corner(area), Direction::right, sequences_));
    }

    std::vector<Block> walk(Point from, Point to, Direction direction) const {
        const Position side = std::min(options_.max_gap, walking_window);
        const bool rightwards = direction == Direction::right;
        std::deque<std::vector<Block>> steps;
        for (;;) {
            const Point anchor = rightwards ? from : to;
            const Rectangle window{
                intersection({from.target, to.target}, widened({anchor.target, anchor.target}, side)),
                intersection({from.query, to.query}, widened({anchor.query, anchor.query}, side))};
            std::vector<Block> blocks = fill_window({window, !rightwards, rightwards});
            if (blocks.empty()) break;
            (rightwards ? from : to) = rightwards ? blocks.back().end() : blocks.front().begin();
            steps.insert(rightwards ? steps.end() : steps.begin(), std::move(blocks));
            // The next window would be much the same as this one.
            if (std::abs((rightwards ? from : to).antidiagonal() - anchor.antidiagonal()) < side / 4) break;
        }
        std::vector<Block> blocks;
        for (const std::vector<Block>& step : steps) append_blocks(blocks, step);
        return append_unreached(std::move(blocks), from, to, direction);
    }

    /// A window may be too small to hold all of a loosened flank.
    std::vector<Block> append_unreached(std::vector<Block> blocks, Point from, Point to,
                                        Direction direction) const {
        std::vector<Block> rest =
            blocks_within(direction == Direction::right ? head_ : tail_, area_between(from, to));
        if (direction == Direction::left) blocks.swap(rest);
        append_blocks(blocks, rest);
        return blocks;
    }

    void turn_query(SpanLetters& letters, Cuts& young) const {
        std::ranges::reverse(letters.query);
        if (options_.control == FillControl::opposite)
            std::ranges::transform(letters.query, letters.query.begin(),
                                   [](char letter) { return complement(letter); });
        young.query = on_other_strand(std::move(young.query), std::ssize(letters.query));
    }

    /// What the flanks had aligned in the window stays where nothing replaces it.
    std::vector<Block> fill_window(const Opening& window) const {
        const Rectangle& area = window.area;
        const Point origin = first_corner(area);
        const auto in_plot = [&](std::span<const Block> flank) {
            std::vector<Block> blocks = blocks_within(flank, area);
            shift(blocks, {-origin.target, -origin.query});
            return blocks;
        };
        std::vector<Claim> claims;
        for (const Claim& claim : gap_.claims) {
            if (claim.target.overlaps(area.target))
                claims.push_back({shifted(claim.target, -origin.target), claim.min_score});
        }
        std::vector<Block> blocks = in_plot(head_);
        if (shorter_side(area) <= 0 ||
            (options_.self && meets_itself(area, chain_.pairing, method_.genomes))) {
            append_blocks(blocks, in_plot(tail_));
        } else {
            blocks =
                fill_plot({{}, sequences_.target.letters(area.target), sequences_.query.letters(area.query)},
                          window, blocks, in_plot(tail_), claims);
        }
        shift(blocks, origin);
        return blocks;
    }

    std::vector<Block> fill_plot(SpanLetters letters, Opening whole, std::span<const Block> head,
                                 std::span<const Block> tail, std::span<const Claim> claims) const {
        const Point far{std::ssize(letters.target), std::ssize(letters.query)};
        whole.area = area_between({}, far);
        if (!whole.open_start && !whole.open_end && far.diagonal() == 0 &&
            options_.control == FillControl::none && is_all_n(letters.target) && is_all_n(letters.query))
            return {{0, 0, far.target}};
        Cuts young = method_.young_repeats(letters, identity_);
        if (options_.control != FillControl::none) turn_query(letters, young);
        const Cuts masked{masked_runs(letters.target), masked_runs(letters.query)};
        const Cuts old{old_repeats(masked.target, young.target, whole.area.target),
                       old_repeats(masked.query, young.query, whole.area.query)};
        const auto has_old_repeats = [&](const Rectangle& area) {
            return !overlapping(old.target, area.target).empty() ||
                   !overlapping(old.query, area.query).empty();
        };
        const std::vector<Block> unmasked = method_.search.fill(letters, whole, masked, claims);
        std::vector<Block> known =
            blocks_within(head, area_between({}, unmasked.empty() ? far : unmasked.front().begin()));
        append_blocks(known, unmasked);
        append_blocks(known,
                      blocks_within(tail, area_between(known.empty() ? Point{} : known.back().end(), far)));

        std::vector<Block> blocks;
        const auto fill_up_to = [&](Point to) {
            const Point from = blocks.empty() ? Point{} : blocks.back().end();
            Opening rest = whole.part(from, to);
            // With no old repeat near it, a corner has met the same letters already.
            constexpr Position near = 100;
            rest.start_is_spent =
                !has_old_repeats(area_between(from, {from.target + near, from.query + near}));
            rest.end_is_spent = !has_old_repeats(area_between({to.target - near, to.query - near}, to));
            if (has_old_repeats(rest.area))
                append_blocks(blocks, method_.search.fill(letters, rest, young, claims));
        };
        for (const Block& block : known) {
            fill_up_to(block.begin());
            append_block(blocks, block);
        }
        fill_up_to(far);
        move_gaps_left(blocks, letters, method_.search.scorer().columns());
        return blocks;
    }

    const ChainGap& gap_;
    const Alignment& chain_;
    double identity_;
    const FillMethod& method_;
    const FillOptions& options_;
    SequencePair sequences_;
    std::vector<Block> head_;  // the flanks, as far as they may change
    std::vector<Block> tail_;
};

}  // namespace

FillMethod::FillMethod(GenomePair pair, const Scoring& scoring, const FillOptions& chosen)
    : genomes(std::move(pair)),
      options(chosen),
      search(with_strict_gaps(scoring.unrefined(), BaseCounts::of(genomes)), -std::log(options.max_evalue)),
      in_target(*genomes.target),
      in_query(*genomes.query) {}

Cuts FillMethod::young_repeats(const SpanLetters& letters, double identity) const {
    // Copies that share so many words are over 80% alike, and a pair of orthologous ones would be no less so.
    constexpr double max_identity = 0.78;
    if (identity > max_identity) return {};
    return {in_target.within(letters.target), in_query.within(letters.query)};
}

double identity_of(const Alignment& chain, const GenomePair& genomes) {
    constexpr std::size_t sampled_blocks = 2000;
    const SequencePair sequences = genomes.views(chain.pairing);
    Position pairs = 0;
    Position matches = 0;
    for (std::size_t i = 0; i < chain.blocks.size(); i += 1 + chain.blocks.size() / sampled_blocks) {
        const std::span block(&chain.blocks[i], 1);
        pairs += block.front().length;
        matches += count_matches(block, letters_of(block, sequences));
    }
    return static_cast<double>(matches) / static_cast<double>(pairs);
}

Patch fill_gap(const ChainGap& gap, const Alignment& chain, double identity, const FillMethod& method) {
    return GapFiller(gap, chain, identity, method).run();
}

void apply_patches(Alignment& chain, std::span<const Patch> patches) {
    std::vector<Block> blocks;
    Position done = 0;
    for (const Patch& patch : patches) {
        append_blocks(blocks, clip_to_target(chain.blocks, {done, patch.target.begin}));
        append_blocks(blocks, patch.blocks);
        done = patch.target.end;
    }
    append_blocks(blocks, clip_to_target(chain.blocks, {done, max_position}));
    chain.blocks = std::move(blocks);
}

}  // namespace orthoweave
