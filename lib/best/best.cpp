#include "lib/best/best.hpp"

#include <limits>

#include "lib/best/contest.hpp"
#include "lib/core/reshape.hpp"

namespace orthoweave {
namespace {

/// The alignment's score up to each target base of its span, never let below 0.
std::vector<Score> running_scores(const Contest::Entry& entry, const AlignmentScorer& scorer) {
    const std::vector<Block>& blocks = entry.alignment.blocks;
    std::vector<Score> scores;
    scores.reserve(entry.alignment.target_span().length());
    Score running = 0;
    const auto add = [&](Score change) { running = std::max<Score>(0, running + change); };
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Point gap_start = i == 0 ? blocks[i].begin() : blocks[i - 1].end();
        for (Position skipped = 0; skipped < blocks[i].target - gap_start.target; ++skipped) {
            add(scorer.scoring().gap_cost(skipped) - scorer.scoring().gap_cost(skipped + 1));
            scores.push_back(running);
        }
        add(-scorer.scoring().gap_cost(blocks[i].query - gap_start.query));
        const std::string_view target = entry.letters->target_at(blocks[i].target_span());
        const std::string_view query = entry.letters->query_at(blocks[i].query_span());
        for (std::size_t column = 0; column < target.size(); ++column) {
            add(scorer.columns()(target[column], query[column]));
            scores.push_back(running);
        }
    }
    return scores;
}

std::vector<Score> sliding_bids(std::span<const Score> running, Position window) {
    const Position last = std::ssize(running) - 1;
    std::vector<Score> bids(running.size());
    for (Position i = 0; i <= last; ++i)
        bids[i] = running[std::min(i + window / 2, last)] - running[std::max<Position>(i - window / 2, 0)];
    return bids;
}

/// One value for a short alignment and for each end of a long one, so that these are won or lost whole.
std::vector<Score> steady_bids(std::span<const Score> running, Position window) {
    const Position length = std::ssize(running);
    const Position half = window / 2;
    if (length < window) return std::vector<Score>(length, running.back());
    std::vector<Score> bids = sliding_bids(running, window);
    std::fill_n(bids.begin(), half, running[half - 1]);
    std::fill_n(bids.rbegin(), half, running.back() - running[length - half]);
    return bids;
}

/// A first contest weeds out the alignments that are nowhere the best. The survivors share the bases in a
/// second.
class BestKeeper {
public:
    BestKeeper(const Scoring& scoring, const BestOptions& options, const Sink<Alignment>& sink)
        : scorer_(scoring), options_(options), sink_(sink) {}

    void add(Contest::Entry entry) {
        if (scorer_.score(entry.alignment.blocks, *entry.letters) < options_.min_score) return;
        const std::vector<Score> bids = sliding_bids(running_scores(entry, scorer_), options_.window);
        heat_.enter(std::move(entry), bids);
        promote_survivors();
    }

    void finish_target() {
        heat_.finish();
        promote_survivors();
        final_.finish();
    }

private:
    void promote_survivors() {
        while (!survivors_.empty() && survivors_.begin()->first < heat_.first_contender()) {
            Contest::Entry entry = std::move(survivors_.extract(survivors_.begin()).mapped());
            const std::vector<Score> bids = steady_bids(running_scores(entry, scorer_), options_.window);
            final_.enter(std::move(entry), bids);
        }
    }

    void emit(const Contest::Entry& entry, Interval bases) const {
        std::vector<Block> blocks = clip_to_target(entry.alignment.blocks, bases);
        if (blocks.empty() || blocks.back().end().target - blocks.front().target < options_.min_length)
            return;
        const Alignment piece = piece_of(entry.alignment, std::move(blocks), scorer_, *entry.letters);
        sink_({&piece, 1});
    }

    AlignmentScorer scorer_;
    const BestOptions& options_;
    const Sink<Alignment>& sink_;
    std::map<std::uint64_t, Contest::Entry> survivors_;
    Contest heat_{0, [this](std::uint64_t number, const Contest::Entry& entry, Interval /*bases*/) {
                      survivors_.try_emplace(number, entry);
                  }};
    Contest final_{std::numeric_limits<Score>::min(),
                   [this](std::uint64_t /*number*/, const Contest::Entry& entry, Interval bases) {
                       emit(entry, bases);
                   }};
};

}  // namespace

void keep_best(const GenomePair& genomes, const Scoring& scoring, const BestOptions& options,
               const Source<Alignment>& alignments, const Sink<Alignment>& sink) {
    BestKeeper keeper(scoring, options, sink);
    RecordId target = 0;
    for_each_record(alignments, [&](Alignment& alignment) {
        if (std::exchange(target, alignment.pairing.target) != alignment.pairing.target)
            keeper.finish_target();
        auto letters = letters_of(alignment, genomes);
        keeper.add({std::move(alignment), std::move(letters)});
    });
    keeper.finish_target();
}

}  // namespace orthoweave
