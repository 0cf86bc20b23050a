#include "lib/inner/inner.hpp"

#include <atomic>
#include <deque>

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

Parameters inner_search(const OuterSearch& outer, const InnerOptions& options, Score threshold) {
    // The filters of `seed` would lose too many of these short, weak HSPs.
    return {
        .scoring = outer.scoring,
        .seed = {.pattern = options.pattern,
                 .transitions = 0,
                 .exhaustive = true,
                 .thinning = outer.thinning},
        .extend = {.x_drop = outer.x_drop, .min_score = threshold, .entropy = Entropy::off, .chain = true},
        .gapped = {.y_drop = outer.y_drop, .min_score = threshold, .max_depth = 0}};
}

/// The target under the thresholds for flanks that are close, and for the others.
struct InnerTargets {
    Target close;
    Target distant;
};

/// Searches the gaps of one dot plot, and then the gaps that its finds leave.
class GapFiller {
public:
    GapFiller(const InnerTargets& targets, const InnerOptions& options, const Genome& query, Pairing pairing,
              std::vector<const Alignment*> nearby)
        : targets_(targets), options_(options), query_(query), window_{pairing, {}, std::move(nearby)} {}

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
        const SequencePair control{targets_.close.genome()->view(pairing.target), reversed.view(0)};
        GapFiller filler(targets_, options_, reversed, {pairing.target}, {});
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

    std::vector<Alignment> take_found() {
        for (Alignment& alignment : found_) alignment.inner = true;
        return {std::make_move_iterator(found_.begin()), std::make_move_iterator(found_.end())};
    }
    Position thinned_bases() const { return thinned_bases_; }

private:
    std::vector<Alignment> search(const Rectangle& gap) {
        const bool close = std::max(gap.target.length(), gap.query.length()) < options_.close_window;
        window_.area = gap;
        std::vector<Alignment> alignments;
        thinned_bases_ += Aligner(close ? targets_.close : targets_.distant)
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

void add_groups(std::span<const Alignment> plot, const GenomePair& genomes, bool self,
                const InnerOptions& options, std::vector<GapGroup>& groups) {
    const Pairing pairing = plot.front().pairing;
    const Rectangle whole = genomes.views(pairing).whole();
    std::vector<Rectangle> gaps = gaps_between(plot, whole, options);
    const auto first = std::ssize(groups);
    for (Rectangle& gap : gaps) {
        if (self && pairing.target == pairing.query)
            gap = within_triangle(gap, pairing.strand, whole.target.end);
        if (gap.target.empty() || gap.query.empty()) continue;
        if (std::ssize(groups) == first || gap.target.begin >= groups.back().target.end)
            groups.push_back({pairing, gap.target});
        groups.back().target = hull(groups.back().target, gap.target);
        groups.back().gaps.push_back(gap);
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
                   const Context& context, const Source<Alignment>& alignments, const Sink<Alignment>& sink) {
    const InnerTargets targets{{genomes.target, inner_search(outer, options, options.close_min_score)},
                               {genomes.target, inner_search(outer, options, options.min_score)}};
    std::atomic<Position> thinned_bases = 0;
    const Source<Alignment> batches = in_whole_targets(alignments);
    for (auto batch = batches(); !batch.empty(); batch = batches()) {
        std::stable_sort(batch.begin(), batch.end(),
                         [](const Alignment& a, const Alignment& b) { return a.pairing < b.pairing; });
        std::vector<GapGroup> groups;
        for (const auto plot : runs_of(std::span<const Alignment>(batch), &Alignment::pairing))
            add_groups(plot, genomes, outer.self, options, groups);

        std::vector<std::vector<Alignment>> found(groups.size());
        parallel_for(context.threads, groups.size(), [&](std::size_t index) {
            GapGroup& group = groups[index];
            GapFiller filler(targets, options, *genomes.query, group.pairing, std::move(group.nearby));
            for (const Rectangle& gap : group.gaps)
                options.control ? filler.fill_reversed(gap) : filler.fill(gap);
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
