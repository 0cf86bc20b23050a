#include "lib/inner/inner.hpp"

#include <atomic>

#include "lib/core/parallel.hpp"
#include "lib/core/reshape.hpp"
#include "lib/extend/extend.hpp"
#include "lib/gapped/gapalign.hpp"
#include "lib/inner/gaps.hpp"
#include "lib/seed/seed.hpp"

namespace orthoweave {
namespace {

/// Gaps of one dot plot that overlap in the target, and so must be searched one after another.
struct GapGroup {
    Pairing pairing;
    Interval target;
    std::vector<Rectangle> gaps;
    std::vector<const Alignment*> nearby;  // those that overlap it in the target
};

std::shared_ptr<const Genome> excerpt_of(const SequenceView& sequence, Interval span) {
    return std::make_shared<Genome>(Genome::excerpt(sequence, span));
}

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

class GapFiller {
public:
    GapFiller(const OuterSearch& outer, const InnerOptions& options) : outer_(outer), options_(options) {}

    std::vector<Alignment> fill(const GapGroup& group, const SequencePair& sequences) {
        nearby_ = group.nearby;
        for (const Rectangle& gap : group.gaps)
            options_.control ? fill_reversed(sequences, gap) : fill(sequences, gap, 1);
        for (Alignment& alignment : found_) {
            alignment.pairing = group.pairing;
            alignment.inner = true;
        }
        return std::move(found_);
    }

    Position thinned_bases() const { return thinned_bases_; }

private:
    std::vector<Alignment> obstacles_in(const Rectangle& gap) const {
        std::vector<Alignment> obstacles;
        const auto consider = [&](const Alignment& other) {
            if (!other.target_span().overlaps(gap.target) || !other.query_span().overlaps(gap.query)) return;
            Alignment part{.blocks = clip_to_target(other.blocks, gap.target)};
            shift(part.blocks, {-gap.target.begin, -gap.query.begin});
            if (!part.blocks.empty()) obstacles.push_back(std::move(part));
        };
        for (const Alignment* other : nearby_) consider(*other);
        for (const Alignment& other : found_) consider(other);
        return obstacles;
    }

    std::vector<Alignment> search(const SequencePair& sequences, const Rectangle& gap) {
        const bool close = std::max(gap.target.length(), gap.query.length()) < options_.close_window;
        const Score threshold = close ? options_.close_min_score : options_.min_score;
        const GenomePair pair{excerpt_of(sequences.target, gap.target),
                              excerpt_of(sequences.query, gap.query)};
        // The filters of `seed` would lose too many of these short, weak HSPs.
        const SeedOptions seeds{.pattern = options_.pattern,
                                .transitions = 0,
                                .strands = Strands::plus,
                                .exhaustive = true,
                                .thinning = outer_.thinning};
        const ExtendOptions extension{
            .x_drop = outer_.x_drop, .min_score = threshold, .entropy = Entropy::off, .chain = true};
        std::vector<Segment> hsps =
            extend_as_found(pair, outer_.scoring, extension, 1, [&](const Sink<Segment>& extend) {
                thinned_bases_ += total_length(find_hits(pair, seeds, {}, {}, extend).target);
            });
        std::vector<Alignment> alignments;
        if (hsps.empty()) return alignments;
        align_hsps(pair, outer_.scoring, {.y_drop = outer_.y_drop, .min_score = threshold, .max_depth = 0},
                   {}, source_of(std::move(hsps)), sink_into(alignments), obstacles_in(gap));
        for (Alignment& alignment : alignments) shift(alignment.blocks, {gap.target.begin, gap.query.begin});
        return alignments;
    }

    void fill(const SequencePair& sequences, const Rectangle& gap, Position round) {
        if (std::min(gap.target.length(), gap.query.length()) < options_.pattern.span()) return;
        const std::vector<Alignment> alignments = search(sequences, gap);
        found_.insert(found_.end(), alignments.begin(), alignments.end());
        if (alignments.empty() || round == options_.rounds) return;
        Point from{gap.target.begin, gap.query.begin};
        for (const Alignment& alignment : alignments) {
            fill(sequences, {{from.target, alignment.begin().target}, {from.query, alignment.begin().query}},
                 round + 1);
            from = {std::max(from.target, alignment.end().target),
                    std::max(from.query, alignment.end().query)};
        }
        fill(sequences, {{from.target, gap.target.end}, {from.query, gap.query.end}}, round + 1);
    }

    /// What is found carries its letters, since the query does not spell them.
    void fill_reversed(const SequencePair& sequences, const Rectangle& gap) {
        const Genome query = excerpt_of(sequences.query, gap.query)->reversed();
        const SequencePair control{sequences.target, query.view(0)};
        GapFiller filler(outer_, options_);
        filler.fill(control, {gap.target, {0, gap.query.length()}}, 1);
        for (Alignment& alignment : filler.found_) {
            SpanLetters letters = letters_of(alignment.blocks, control);
            shift(alignment.blocks, {0, gap.query.begin});
            letters.origin = alignment.begin();
            alignment.carried = std::make_shared<SpanLetters>(std::move(letters));
            found_.push_back(std::move(alignment));
        }
    }

    const OuterSearch& outer_;
    const InnerOptions& options_;
    std::vector<const Alignment*> nearby_;
    std::vector<Alignment> found_;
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
            GapFiller filler(outer, options);
            found[index] = filler.fill(groups[index], genomes.views(groups[index].pairing));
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
