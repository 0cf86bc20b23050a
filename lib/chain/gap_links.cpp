#include "lib/chain/gap_links.hpp"

#include <numeric>
#include <set>

#include "lib/chain/chain_scorer.hpp"

// A line sweeps along the target. A predecessor of the block that starts at the line is of one of three
// kinds, and each kind has its own index: it ends before the block in both sequences, or it reaches the
// block's start in the query alone, or it reaches the line.

namespace orthoweave {
namespace {

constexpr std::size_t max_rivals = 64;       // that one list of an index offers for a link
constexpr std::size_t max_trims_tried = 16;  // overlaps whose letters are read for a link

/// The least that one more base adds to the cost of a gap in both sequences.
double least_slope(const GapCosts& costs) {
    double least = std::numeric_limits<double>::max();
    for (std::size_t i = 1; i < costs.sizes.size(); ++i)
        least = std::min(least, (costs.both[i] - costs.both[i - 1]) /
                                    static_cast<double>(costs.sizes[i] - costs.sizes[i - 1]));
    return least;
}

/// The chains that end before the line, in a Fenwick tree over the query. A gap in both sequences costs by
/// the antidiagonals that it crosses, so a node can forget each chain that a later one is sure to beat.
class FinishedChains {
public:
    FinishedChains(std::size_t rows, const GapCosts& costs)
        : costs_(costs), slope_(least_slope(costs)), nodes_(rows + 1) {}

    /// It can be continued by the blocks that start in this row or a later one.
    void add(std::size_t first_row, Position antidiagonal, Link chain) {
        for (std::size_t node = first_row + 1; node < nodes_.size(); node += lowest_bit(node)) {
            if (!enter(nodes_[node], {antidiagonal, chain})) return;  // the nodes above hold its better too
        }
    }

    void improve(Link& best, std::size_t row, Position antidiagonal) const {
        const auto cost = [&](const End& end) { return costs_({antidiagonal - end.antidiagonal - 1, 1}); };
        for (std::size_t node = row + 1; node > 0; node -= lowest_bit(node)) {
            const std::vector<End>& ends = nodes_[node];
            if (ends.empty() || ends.front().chain.total <= best.total) continue;
            const Score least_cost = cost(ends.back());
            for (const End& end : ends) {
                if (end.chain.total - least_cost <= best.total) break;
                if (const Score total = end.chain.total - cost(end); total > best.total)
                    best = {total, end.chain.previous};
            }
        }
    }

private:
    struct End {
        Position antidiagonal;
        Link chain;  // `previous` is its last block
    };

    static std::size_t lowest_bit(std::size_t number) { return number & (~number + 1); }

    /// How far one chain leads another that ends no earlier, at most, from any point past both.
    double lead(const End& early, const End& late) const {
        return static_cast<double>(early.chain.total - late.chain.total) -
               slope_ * static_cast<double>(late.antidiagonal - early.antidiagonal);
    }

    /// The ends of a node have rising antidiagonals and falling totals.
    bool enter(std::vector<End>& ends, const End& end) const {
        auto later = std::ranges::lower_bound(ends, end.antidiagonal, {}, &End::antidiagonal);
        if (later != ends.end() && lead(end, *later) <= 0) return false;
        if (later != ends.end() && later->antidiagonal == end.antidiagonal) ++later;
        auto beaten = later;
        while (beaten != ends.begin() && lead(*(beaten - 1), end) <= 0) --beaten;
        ends.insert(ends.erase(beaten, later), end);
        if (ends.size() > max_rivals) drop_least_distinct(ends);
        return true;
    }

    /// Drops the end that leads the next by least, which is all that a link can lose by it.
    void drop_least_distinct(std::vector<End>& ends) const {
        auto least = ends.begin();
        for (auto end = least + 1; end + 1 != ends.end(); ++end) {
            if (lead(*end, *(end + 1)) < lead(*least, *(least + 1))) least = end;
        }
        ends.erase(least);
    }

    const GapCosts& costs_;
    double slope_;
    std::vector<std::vector<End>> nodes_;
};

/// The numbers that have been laid over each row, in a segment tree. They must come in rising order.
class RowPiles {
public:
    explicit RowPiles(std::size_t rows) : rows_(rows), nodes_(2 * rows) {}

    void add(std::size_t number, std::size_t first_row, std::size_t end_row) {
        for (std::size_t low = first_row + rows_, high = end_row + rows_; low < high; low /= 2, high /= 2) {
            if (low % 2 == 1) nodes_[low++].push_back(number);
            if (high % 2 == 1) nodes_[--high].push_back(number);
        }
    }

    /// The highest `max_rivals` numbers over a row, in falling order.
    std::span<const std::size_t> top(std::size_t row) {
        top_.clear();
        for (std::size_t node = row + rows_; node > 0; node /= 2) {
            const std::vector<std::size_t>& pile = nodes_[node];
            if (pile.empty() || (top_.size() == max_rivals && pile.back() < top_.back())) continue;
            merged_.clear();
            std::merge(top_.begin(), top_.end(), pile.rbegin(),
                       pile.rbegin() + static_cast<std::ptrdiff_t>(std::min(pile.size(), max_rivals)),
                       std::back_inserter(merged_), std::greater());
            merged_.resize(std::min(merged_.size(), max_rivals));
            top_.swap(merged_);
        }
        return top_;
    }

private:
    std::size_t rows_;
    std::vector<std::vector<std::size_t>> nodes_;
    std::vector<std::size_t> top_;
    std::vector<std::size_t> merged_;
};

/// The places in the query where a block starts, in order. Each is called a row.
std::vector<Position> rows_of_starts(std::span<const Segment> blocks) {
    std::vector<Position> rows;
    rows.reserve(blocks.size());
    for (const Segment& segment : blocks) rows.push_back(segment.block.query);
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

class LinkSweep {
public:
    LinkSweep(std::span<const Segment> blocks, const GapCosts& gap_costs, const OverlapLosses& losses)
        : blocks_(blocks),
          gap_costs_(gap_costs),
          losses_(losses),
          rows_(rows_of_starts(blocks)),
          finished_(rows_.size(), gap_costs),
          over_rows_(rows_.size()) {}

    std::vector<Link> link_all() {
        by_end_.resize(blocks_.size());
        std::iota(by_end_.begin(), by_end_.end(), 0);
        std::ranges::stable_sort(by_end_, {}, [&](std::size_t index) { return block(index).end().target; });
        links_.reserve(blocks_.size());
        for (std::size_t index = 0, started = 0, ended = 0; index < blocks_.size(); ++index) {
            const Position line = block(index).target;
            for (; block(started).target < line; ++started) at_line_.insert(key_of(started));
            for (; block(by_end_[ended]).end().target < line; ++ended) finish(ended);
            links_.push_back(best_predecessor(index));
            links_.back().total += blocks_[index].score;
        }
        return std::move(links_);
    }

private:
    using DiagonalKey = std::pair<Position, std::size_t>;

    /// A predecessor that overlaps the block, with its total after the gap but before the trimming.
    struct Trim {
        Link untrimmed;
        Position overlap;
        Score at_most;
    };

    const Block& block(std::size_t index) const { return blocks_[index].block; }
    DiagonalKey key_of(std::size_t index) const { return {block(index).begin().diagonal(), index}; }
    std::size_t row_after(Position query) const {
        return std::ranges::upper_bound(rows_, query) - rows_.begin();
    }

    void finish(std::size_t end_rank) {
        const std::size_t index = by_end_[end_rank];
        const Point end = block(index).end();
        const std::size_t first_free_row = row_after(end.query);
        at_line_.erase(key_of(index));
        over_rows_.add(end_rank, row_after(block(index).query), first_free_row);
        finished_.add(first_free_row, end.antidiagonal(), {links_[index].total, index});
    }

    /// For a predecessor that touches or overlaps the block in at least one sequence.
    void consider(std::size_t before, std::size_t after, Link& best) {
        const Point gap = gap_between(block(before), block(after));
        const Position overlap = -std::min(gap.target, gap.query);
        if (overlap >= std::min(block(before).length, block(after).length)) return;
        const Score least_loss = overlap == 0 ? 0 : losses_.at_least(before, after, overlap);
        if (links_[before].total - least_loss <= best.total) return;
        const Link link{links_[before].total - gap_costs_({gap.target + overlap, gap.query + overlap}),
                        before};
        if (link.total - least_loss <= best.total) return;
        if (overlap == 0) {
            best = link;
        } else {
            trims_.push_back({link, overlap, link.total - least_loss});
        }
    }

    Link best_predecessor(std::size_t index) {
        const Point begin = block(index).begin();
        const std::size_t row = row_after(begin.query) - 1;
        Link best;
        trims_.clear();
        finished_.improve(best, row, begin.antidiagonal());
        for (const std::size_t end_rank : over_rows_.top(row)) consider(by_end_[end_rank], index, best);
        // On a lower diagonal, a block at the line overlaps this one by at least the difference.
        auto other = at_line_.lower_bound({begin.diagonal(), 0});
        for (std::size_t count = 0; count < max_rivals / 2 && other != at_line_.begin() &&
                                    begin.diagonal() - std::prev(other)->first < block(index).length;
             ++count)
            --other;
        for (std::size_t count = 0; count < max_rivals && other != at_line_.end(); ++count, ++other)
            consider(other->second, index, best);

        const std::span tried(trims_.data(), std::min(trims_.size(), max_trims_tried));
        std::ranges::partial_sort(
            trims_, trims_.begin() + std::ssize(tried), std::greater(),
            [](const Trim& trim) { return std::pair(trim.at_most, trim.untrimmed.previous); });
        for (const auto& [link, overlap, at_most] : tried) {
            if (at_most <= best.total) break;
            if (const Score total = link.total - losses_.exactly(link.previous, index, overlap);
                total > best.total)
                best = {total, link.previous};
        }
        return best;
    }

    std::span<const Segment> blocks_;
    const GapCosts& gap_costs_;
    const OverlapLosses& losses_;
    std::vector<Position> rows_;
    FinishedChains finished_;
    std::vector<std::size_t> by_end_;
    RowPiles over_rows_;             // the blocks that end before the line, by their places in `by_end_`
    std::set<DiagonalKey> at_line_;  // those that start before the line and reach it
    std::vector<Trim> trims_;
    std::vector<Link> links_;
};

}  // namespace

std::vector<Link> link_across_gaps(std::span<const Segment> blocks, const GapCosts& gap_costs,
                                   const OverlapLosses& losses) {
    return LinkSweep(blocks, gap_costs, losses).link_all();
}

}  // namespace orthoweave
