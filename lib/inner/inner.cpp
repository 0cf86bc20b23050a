#include "lib/inner/inner.hpp"

#include <atomic>
#include <deque>
#include <numeric>

#include "lib/core/gc_map.hpp"
#include "lib/core/parallel.hpp"
#include "lib/inner/gaps.hpp"
#include "lib/method/aligner.hpp"

namespace orthoweave {
namespace {

/// Gaps of one dot plot that overlap in the target, and so must be searched one after another.
struct GapGroup {
    Pairing pairing;
    Interval target;
    std::vector<Rectangle> gaps;
    std::vector<const Alignment*> nearby;  // those that overlap it in the target
};

/// A genome against itself is searched on one side of its axis of symmetry.
Rectangle within_triangle(Rectangle gap, Strand strand, Position length) {
    const Position excess =
        gap.target.end - (strand == Strand::forward ? gap.query.begin : length - gap.query.end);
    if (excess <= 0) return gap;
    gap.target.end -= (excess + 1) / 2;
    if (strand == Strand::forward) gap.query.begin += excess / 2;
    if (strand == Strand::reverse) gap.query.end -= excess / 2;
    return gap;
}

Parameters inner_search(const OuterSearch& outer, const Scoring& scoring, const InnerOptions& options,
                        Score threshold) {
    // The filters of `seed` would lose too many of these short, weak HSPs.
    return {
        .scoring = scoring,
        .seed = {.pattern = options.pattern,
                 .transitions = 0,
                 .exhaustive = true,
                 .thinning = outer.thinning},
        .extend = {.x_drop = outer.x_drop, .min_score = threshold, .entropy = Entropy::off, .chain = true},
        .gapped = {
            .y_drop = outer.y_drop, .min_score = threshold, .max_depth = 0, .placement = outer.placement}};
}

/// The target under each of the scores that a gap may have: by its G+C class, and by whether its flanks are
/// close.
class InnerTargets {
public:
    InnerTargets(const SharedGenome& genome, const OuterSearch& outer, const InnerOptions& options)
        : choice_(outer.scoring, *genome), close_window_(options.close_window) {
        for (const Scoring& scoring : choice_.scorings()) {
            for (const Score threshold : {options.min_score, options.close_min_score})
                targets_.emplace_back(genome, inner_search(outer, scoring, options, threshold));
        }
    }

    const Genome& genome() const { return *targets_.front().genome(); }
    const Target& for_gap(RecordId record, const Rectangle& gap) const {
        const bool close = std::max(gap.target.length(), gap.query.length()) < close_window_;
        return targets_[2 * choice_.class_at(record, std::midpoint(gap.target.begin, gap.target.end)) +
                        (close ? 1 : 0)];
    }

private:
    MatrixChoice choice_;
    Position close_window_;
    std::deque<Target> targets_;
};

/// Searches the gaps of one dot plot, and then the gaps that its finds leave.
class GapFiller {
public:
    GapFiller(const InnerTargets& targets, const InnerOptions& options, const Genome& query, Pairing pairing)
        : targets_(targets), options_(options), query_(query), window_{pairing} {}

    /// Only the alignments that reach the gap at hand are kept as obstacles.
    void fill_group(const GapGroup& group) {
        auto next = group.nearby.begin();
        for (const Rectangle& gap : group.gaps) {
            for (; next != group.nearby.end() && (*next)->begin().target < gap.target.end; ++next)
                window_.obstacles.push_back(*next);
            std::erase_if(window_.obstacles,
                          [&](const Alignment* other) { return other->end().target <= gap.target.begin; });
            options_.control ? fill_reversed(gap) : fill(gap);
        }
    }

    std::vector<Alignment> take_found() {
        for (Alignment& alignment : found_) alignment.inner = true;
        return {std::make_move_iterator(found_.begin()), std::make_move_iterator(found_.end())};
    }
    Position thinned_bases() const { return thinned_bases_; }

private:
    void fill(const Rectangle& gap, Position round = 1) {
        if (std::min(gap.target.length(), gap.query.length()) < options_.pattern.span()) return;
        const std::vector<Alignment> alignments = search(gap);
        for (const Alignment& alignment : alignments)
            window_.obstacles.push_back(&found_.emplace_back(alignment));
        if (alignments.empty() || round == options_.rounds) return;
        Point from{gap.target.begin, gap.query.begin};
        for (const Alignment& alignment : alignments) {
            fill({{from.target, alignment.begin().target}, {from.query, alignment.begin().query}}, round + 1);
            from = {std::max(from.target, alignment.end().target),
                    std::max(from.query, alignment.end().query)};
        }
        fill({{from.target, gap.target.end}, {from.query, gap.query.end}}, round + 1);
    }

    /// What is found carries its letters, since the query does not spell them.
    void fill_reversed(const Rectangle& gap) {
        const Pairing pairing = window_.pairing;
        const Genome reversed =
            Genome::excerpt(query_.view(pairing.query, pairing.strand), gap.query).reversed();
        const SequencePair control{targets_.genome().view(pairing.target), reversed.view(0)};
        GapFiller filler(targets_, options_, reversed, {pairing.target});
        filler.fill({gap.target, {0, gap.query.length()}});
        for (Alignment& alignment : filler.found_) {
            SpanLetters letters = letters_of(alignment.blocks, control);
            shift(alignment.blocks, {0, gap.query.begin});
            letters.origin = alignment.begin();
            alignment.pairing = pairing;
            alignment.carried = std::make_shared<SpanLetters>(std::move(letters));
            found_.push_back(std::move(alignment));
        }
    }

    std::vector<Alignment> search(const Rectangle& gap) {
        window_.area = gap;
        std::vector<Alignment> alignments;
        thinned_bases_ += Aligner(targets_.for_gap(window_.pairing.target, gap))
                              .align_within(query_, {&window_, 1}, sink_into(alignments));
        return alignments;
    }

    const InnerTargets& targets_;
    const InnerOptions& options_;
    const Genome& query_;
    Window window_;  // its obstacles are the outer alignments, and all that has been found
    std::deque<Alignment> found_;
    Position thinned_bases_ = 0;
};

/// Of all the dot plots of one target record, in order.
std::vector<InnerGap> gaps_of_target(std::span<const Alignment> alignments, const GenomePair& genomes,
                                     bool self, const InnerOptions& options) {
    std::vector<InnerGap> gaps;
    for (const auto plot : runs_of(alignments, &Alignment::pairing)) {
        const Pairing pairing = plot.front().pairing;
        const Rectangle whole = genomes.views(pairing).whole();
        for (InnerGap gap : gaps_between(plot, whole, options)) {
            if (self && pairing.target == pairing.query)
                gap.area = within_triangle(gap.area, pairing.strand, whole.target.end);
            if (!gap.area.target.empty() && !gap.area.query.empty()) gaps.push_back(gap);
        }
    }
    return gaps;
}

/// Of one dot plot.
void add_groups(std::span<const InnerGap> gaps, std::span<const Alignment> plot,
                std::vector<GapGroup>& groups) {
    const auto first = std::ssize(groups);
    for (const InnerGap& gap : gaps) {
        if (std::ssize(groups) == first || gap.area.target.begin >= groups.back().target.end)
            groups.push_back({gap.pairing, gap.area.target});
        groups.back().target = hull(groups.back().target, gap.area.target);
        groups.back().gaps.push_back(gap.area);
    }
    auto from = groups.begin() + first;
    for (const Alignment& alignment : plot) {
        while (from != groups.end() && from->target.end <= alignment.begin().target) ++from;
        for (auto group = from; group != groups.end() && group->target.begin < alignment.end().target;
             ++group)
            group->nearby.push_back(&alignment);
    }
}

}  // namespace

Position fill_gaps(const GenomePair& genomes, const OuterSearch& outer, const InnerOptions& options,
                   const Context& context, const Source<Alignment>& alignments, const Sink<Alignment>& sink,
                   std::uint64_t* skipped_gaps) {
    constexpr double depth_per_budget = 5;
    const InnerTargets targets(genomes.target, outer, options);
    std::atomic<Position> thinned_bases = 0;
    const Source<Alignment> batches = in_whole_targets(alignments);
    for (auto batch = batches(); !batch.empty(); batch = batches()) {
        std::stable_sort(batch.begin(), batch.end(),
                         [](const Alignment& a, const Alignment& b) { return a.pairing < b.pairing; });
        std::vector<GapGroup> groups;
        for (const auto of_target : runs_of(std::span<const Alignment>(batch),
                                            [](const Alignment& a) { return a.pairing.target; })) {
            std::vector<InnerGap> gaps = gaps_of_target(of_target, genomes, outer.self, options);
            const std::size_t skipped =
                outer.max_depth == 0
                    ? 0
                    : keep_within_budget(gaps, static_cast<double>(outer.max_depth) / depth_per_budget);
            if (skipped_gaps != nullptr) *skipped_gaps += skipped;
            for (const auto of_plot : runs_of(std::span<const InnerGap>(gaps), &InnerGap::pairing)) {
                const Pairing pairing = of_plot.front().pairing;
                add_groups(of_plot,
                           {std::ranges::lower_bound(of_target, pairing, {}, &Alignment::pairing),
                            std::ranges::upper_bound(of_target, pairing, {}, &Alignment::pairing)},
                           groups);
            }
        }

        std::vector<std::vector<Alignment>> found(groups.size());
        parallel_for(context.threads, groups.size(), [&](std::size_t index) {
            GapFiller filler(targets, options, *genomes.query, groups[index].pairing);
            filler.fill_group(groups[index]);
            found[index] = filler.take_found();
            thinned_bases += filler.thinned_bases();
        });
        context.progress((batch.back().pairing.target + 1.0) / genomes.target->size());
        if (!options.control) found.push_back(std::move(batch));
        std::vector<Alignment> all = joined(std::move(found));
        std::sort(all.begin(), all.end(), target_order);
        sink(all);
    }
    return thinned_bases;
}

}  // namespace orthoweave
