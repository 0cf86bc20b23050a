#include "lib/gapped/gapalign.hpp"

#include <map>
#include <tuple>

#include "lib/core/parallel.hpp"
#include "lib/gapped/anchor.hpp"

namespace orthoweave {
namespace {

struct Anchor {
    Pairing pairing;
    Point vertex;
    Score score = 0;
};

bool better_anchor(const Anchor& a, const Anchor& b) {
    return std::tie(b.score, a.vertex.query, a.vertex.target, a.pairing) <
           std::tie(a.score, b.vertex.query, b.vertex.target, b.pairing);
}

std::vector<Anchor> ranked_anchors(std::span<const Segment> hsps, const GenomePair& genomes,
                                   const Scoring& scoring, int threads) {
    constexpr std::size_t chunk = 1024;
    const LetterScores scores(scoring);
    std::vector<Anchor> anchors(hsps.size());
    parallel_for(threads, (hsps.size() + chunk - 1) / chunk, [&](std::size_t index) {
        for (std::size_t i = index * chunk; i < std::min(hsps.size(), (index + 1) * chunk); ++i) {
            const Segment& hsp = hsps[i];
            anchors[i] = {hsp.pairing, choose_anchor(hsp.block, genomes.views(hsp.pairing), scores),
                          hsp.score};
        }
    });
    std::sort(anchors.begin(), anchors.end(), better_anchor);
    return anchors;
}

DiagonalBox box_of(std::span<const Block> blocks) {
    DiagonalBox box = DiagonalBox::around(blocks.back().end());
    Position previous_query_end = blocks.front().query;
    for (const Block& block : blocks) {
        box.include(DiagonalBox::around({block.target, previous_query_end}));
        box.include(DiagonalBox::around(block.begin()));
        previous_query_end = block.end().query;
    }
    return box;
}

/// Gives the result of taking the anchors strictly one by one, but on many threads. Each anchor is extended
/// against the alignments accepted so far. When its turn comes, the extension stands unless an alignment
/// accepted in the meantime lies where it looked; then it is done again.
class AnchorRun {
public:
    AnchorRun(const GenomePair& genomes, const GappedOptions& options, std::span<AnchorAligner> aligners)
        : genomes_(genomes), options_(options), aligners_(aligners) {}

    std::vector<Alignment> run(std::span<const Anchor> anchors,
                               const std::function<void(std::size_t)>& report_done) {
        constexpr std::size_t attempts_per_thread = 256;
        anchors_ = anchors;
        const auto attempt = [&](Attempt& task, int worker, const Pipeline::Emit& emit) {
            if (!task.postponed) extend(task, worker);
            emit(std::move(task));
        };
        const auto settle = [&](Attempt& task, int worker) {
            decide(task, worker);
            report_done(task.anchor - anchors.data());
        };
        Pipeline::run(static_cast<int>(aligners_.size()), attempts_per_thread * aligners_.size(),
                      {[&] { return next_attempt(); }, attempt, settle});
        std::sort(accepted_.begin(), accepted_.end(), target_order);
        return std::move(accepted_);
    }

private:
    struct Plot {
        Walls walls;
        std::vector<DiagonalBox> boxes;  // of the walls' paths
        std::deque<Point> undecided;     // anchors that have been handed out; guarded by `mutex_`
    };

    struct Attempt {
        const Anchor* anchor;
        Plot* plot;
        bool postponed;
        std::size_t walls_seen = 0;
        AnchoredAlignment found{};
    };

    using Pipeline = OrderedPipeline<Attempt, Attempt>;

    /// A guess that costs only time when wrong.
    bool may_share_alignment(Point a, Point b) const {
        constexpr Position band = 400;
        const Position distance = std::abs(a.target - b.target);
        return distance <= 2 * longest_ && std::abs(a.diagonal() - b.diagonal()) <= band + distance / 4;
    }

    std::optional<Attempt> next_attempt() {
        while (next_ < anchors_.size()) {
            const Anchor& anchor = anchors_[next_++];
            Plot& plot = plots_[anchor.pairing];
            if (plot.walls.passes_through(anchor.vertex)) continue;
            const std::lock_guard lock(mutex_);
            const bool postponed = std::ranges::any_of(plot.undecided, [&](Point earlier) {
                return longest_ == 0 || may_share_alignment(earlier, anchor.vertex);
            });
            plot.undecided.push_back(anchor.vertex);
            return Attempt{&anchor, &plot, postponed};
        }
        return std::nullopt;
    }

    void extend(Attempt& attempt, int worker) {
        const SequencePair sequences = genomes_.views(attempt.anchor->pairing);
        attempt.walls_seen = attempt.plot->walls.size();
        attempt.found = aligners_[worker].align({.sequences = sequences,
                                                 .origin = attempt.anchor->vertex,
                                                 .bounds = sequences.whole(),
                                                 .walls = &attempt.plot->walls,
                                                 .wall_count = attempt.walls_seen});
    }

    void decide(Attempt& attempt, int worker) {
        Plot& plot = *attempt.plot;
        Position length = 0;
        if (!plot.walls.passes_through(attempt.anchor->vertex)) {
            const auto in_the_way = [&](const DiagonalBox& box) {
                return box.overlaps(attempt.found.explored);
            };
            if (attempt.postponed ||
                std::ranges::any_of(std::span(plot.boxes).subspan(attempt.walls_seen), in_the_way)) {
                extend(attempt, worker);
            }
            AnchoredAlignment& found = attempt.found;
            if (!found.blocks.empty() && found.score >= options_.min_score) {
                plot.walls.add(found.blocks);
                plot.boxes.push_back(box_of(found.blocks));
                accepted_.push_back({attempt.anchor->pairing, found.score, std::move(found.blocks)});
                length = accepted_.back().target_span().length();
            }
        }
        const std::lock_guard lock(mutex_);
        plot.undecided.pop_front();
        if (length > 0) longest_ = std::max(length, longest_ - longest_ / 16);
    }

    const GenomePair& genomes_;
    const GappedOptions& options_;
    std::span<AnchorAligner> aligners_;

    std::span<const Anchor> anchors_;
    std::size_t next_ = 0;
    std::map<Pairing, Plot> plots_;
    std::vector<Alignment> accepted_;

    std::mutex mutex_;
    Position longest_ = 0;  // among recent alignments
};

}  // namespace

void align_hsps(const GenomePair& genomes, const Scoring& scoring, const GappedOptions& options,
                const Context& context, const Source<Segment>& hsps, const Sink<Alignment>& sink) {
    std::vector<Segment> all = read_all(hsps);
    std::sort(all.begin(), all.end(),
              [](const Segment& a, const Segment& b) { return a.pairing.target < b.pairing.target; });
    std::vector<AnchorAligner> aligners;
    aligners.reserve(context.threads);
    for (int i = 0; i < context.threads; ++i) aligners.emplace_back(scoring, options.y_drop);

    // Target records are independent. Small ones go together, to give the threads unrelated anchors.
    constexpr std::size_t min_batch = 1 << 18;
    for (std::size_t begin = 0; begin < all.size();) {
        std::size_t end = std::min(begin + min_batch, all.size());
        while (end < all.size() && all[end].pairing.target == all[end - 1].pairing.target) ++end;
        const auto anchors =
            ranked_anchors(std::span(all).subspan(begin, end - begin), genomes, scoring, context.threads);
        sink(AnchorRun(genomes, options, aligners).run(anchors, [&](std::size_t done) {
            context.progress(static_cast<double>(begin + done) / static_cast<double>(all.size()));
        }));
        begin = end;
    }
}

}  // namespace orthoweave
