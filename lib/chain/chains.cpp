#include "lib/chain/chains.hpp"

#include <atomic>
#include <numeric>
#include <tuple>

#include "lib/chain/chain_scorer.hpp"
#include "lib/chain/gap_links.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/parallel.hpp"

namespace orthoweave {

namespace {

/// What a chain's pairs are made of.
struct Composition {
    Position pairs = 0;
    Position masked_pairs = 0;
    std::array<Position, 4> matches{};  // by base

    Position all_matches() const { return std::accumulate(matches.begin(), matches.end(), Position{0}); }

    void add(const SpanLetters& letters) {
        pairs += std::ssize(letters.target);
        for (std::size_t i = 0; i < letters.target.size(); ++i) {
            const int base = base_code(letters.target[i]);
            if (base == base_code(letters.query[i]) && base != not_a_base) ++matches[base];
            if (is_lower(letters.target[i]) || is_lower(letters.query[i])) ++masked_pairs;
        }
    }

    /// The rule of UCSC's chainAntiRepeat.
    bool is_mostly_repeat(Score score) const {
        constexpr Score beyond_doubt = 200'000;
        constexpr double needed = 5000;
        constexpr double fair_share_of_two_bases = 0.8;
        std::array sorted = matches;
        std::ranges::sort(sorted);
        const double excess = static_cast<double>(sorted[2] + sorted[3]) /
                                  static_cast<double>(std::max<Position>(all_matches(), 1)) -
                              fair_share_of_two_bases;
        const double for_simplicity = 1.01 - excess / (1 - fair_share_of_two_bases);
        const double for_masking = 2 * static_cast<double>(pairs - masked_pairs) / static_cast<double>(pairs);
        const auto whole = static_cast<double>(score);
        return score < beyond_doubt &&
               ((excess > 0 && whole * for_simplicity < needed) || whole * for_masking < needed);
    }
};

/// Chains the blocks of one dot plot.
class PlotChainer final : public OverlapLosses {
public:
    PlotChainer(const GenomePair& genomes, const LetterScores& scores, const ChainOptions& options,
                std::span<const Alignment> alignments)
        : genomes_(genomes),
          scores_(scores),
          options_(options),
          pairing_(alignments.front().pairing),
          usual_column_((scores('A', 'A') + scores('C', 'C')) / 4) {
        std::vector<Piece> pieces;
        for (const Alignment& alignment : alignments) {
            if (!has_letters(alignment, genomes)) letters_of(alignment, genomes);  // throws
            for (const Block& block : alignment.blocks) pieces.push_back({block, alignment.carried.get()});
        }
        // Of the blocks that start at one point, the longest stands for all.
        std::ranges::sort(pieces, {}, [](const Piece& piece) {
            return std::pair(piece.block.begin(), -piece.block.length);
        });
        for (const Piece& piece : pieces) {
            if (blocks_.empty() || blocks_.back().block.begin() != piece.block.begin()) add(piece);
        }
    }

    std::vector<Alignment> run(std::atomic<std::uint64_t>& dropped_repeats) const {
        const std::vector<Link> links = link_across_gaps(blocks_, options_.gap_costs, *this);
        std::vector<std::size_t> ends(links.size());
        std::iota(ends.begin(), ends.end(), 0);
        std::ranges::stable_sort(ends, std::greater(), [&](std::size_t end) { return links[end].total; });
        std::vector<bool> used(links.size());
        std::vector<Alignment> chains;
        for (const std::size_t end : ends) {
            std::vector<Piece> pieces;
            for (std::size_t at = end; at != Link::none && !used[at]; at = links[at].previous) {
                used[at] = true;
                pieces.push_back(piece_at(at));
            }
            if (pieces.empty()) continue;
            std::ranges::reverse(pieces);
            Composition composition;
            Alignment chain = chain_of(without_overlaps(pieces), composition);
            if (chain.score < options_.min_score) continue;
            if (options_.drops_repeats && composition.is_mostly_repeat(chain.score)) {
                ++dropped_repeats;
            } else {
                chains.push_back(std::move(chain));
            }
        }
        return chains;
    }

    Score exactly(std::size_t before, std::size_t after, Position overlap) const override {
        return best_switch(piece_at(before), piece_at(after), overlap).loss;
    }

    Score at_least(std::size_t before, std::size_t after, Position overlap) const override {
        const Edge& end = edges_[before].end;
        const Edge& start = edges_[after].start;
        return std::max(end.lowest + start.lowest,
                        overlap * usual_column_ + end.lowest_excess + start.lowest_excess);
    }

private:
    struct Piece {
        Block block;
        const SpanLetters* carried;
    };
    struct Switch {
        Position columns;  // of the overlap that stay with the earlier block
        Score loss;
    };

    /// What trimming one end of a block costs at least: the lowest sum of the columns up to any point, and
    /// the same with `usual_column_` taken from each. Bad columns make them negative.
    struct Edge {
        Score lowest = 0;
        Score lowest_excess = 0;
    };
    struct Edges {
        Edge start;
        Edge end;
    };

    Piece piece_at(std::size_t index) const { return {blocks_[index].block, carried_[index]}; }

    SpanLetters letters(const Piece& piece, Interval columns) const {
        const Block part{piece.block.target + columns.begin, piece.block.query + columns.begin,
                         columns.length()};
        if (piece.carried == nullptr) return letters_of({&part, 1}, genomes_.views(pairing_));
        return {part.begin(), std::string(piece.carried->target_at(part.target_span())),
                std::string(piece.carried->query_at(part.query_span()))};
    }

    void add(const Piece& piece) {
        const SpanLetters all = letters(piece, {0, piece.block.length});
        Score sum = 0;
        Score excess = 0;
        Edge start;
        Edge end;
        for (std::size_t i = 0; i < all.target.size(); ++i) {
            const Score column = scores_(all.target[i], all.query[i]);
            sum += column;
            excess += column - usual_column_;
            start = {std::min(start.lowest, sum), std::min(start.lowest_excess, excess)};
            end = {std::min<Score>(end.lowest + column, 0),
                   std::min<Score>(end.lowest_excess + column - usual_column_, 0)};
        }
        edges_.push_back({start, end});
        blocks_.push_back({pairing_, piece.block, sum});
        carried_.push_back(piece.carried);
    }

    Switch best_switch(const Piece& before, const Piece& after, Position overlap) const {
        const SpanLetters tail = letters(before, {before.block.length - overlap, before.block.length});
        const SpanLetters head = letters(after, {0, overlap});
        Score loss = scores_.sum(tail.target, tail.query);
        Switch best{0, loss};
        for (Position i = 0; i < overlap; ++i) {
            loss += scores_(head.target[i], head.query[i]) - scores_(tail.target[i], tail.query[i]);
            if (loss < best.loss) best = {i + 1, loss};
        }
        return best;
    }

    std::vector<Piece> without_overlaps(std::span<const Piece> pieces) const {
        std::vector<Piece> kept{pieces.front()};
        for (Piece next : pieces.subspan(1)) {
            Block& last = kept.back().block;
            const Point gap = gap_between(last, next.block);
            if (const Position overlap = -std::min(gap.target, gap.query); overlap > 0) {
                if (overlap >= std::min(last.length, next.block.length)) continue;
                const Position columns = best_switch(kept.back(), next, overlap).columns;
                last.length -= overlap - columns;
                next.block = {next.block.target + columns, next.block.query + columns,
                              next.block.length - columns};
            }
            kept.push_back(next);
        }
        return kept;
    }

    Alignment chain_of(std::span<const Piece> pieces, Composition& composition) const {
        Alignment chain{pairing_};
        for (const Piece& piece : pieces) {
            const SpanLetters all = letters(piece, {0, piece.block.length});
            composition.add(all);
            chain.score += scores_.sum(all.target, all.query);
            if (!chain.blocks.empty())
                chain.score -= options_.gap_costs(gap_between(chain.blocks.back(), piece.block));
            append_block(chain.blocks, piece.block);
        }
        chain.remarks.matches = composition.all_matches();
        return chain;
    }

    const GenomePair& genomes_;
    const LetterScores& scores_;
    const ChainOptions& options_;
    Pairing pairing_;
    Score usual_column_;  // half a match
    std::vector<Segment> blocks_;
    std::vector<const SpanLetters*> carried_;  // for each block
    std::vector<Edges> edges_;                 // likewise
};

}  // namespace

bool pairing_order(const Alignment& a, const Alignment& b) { return a.pairing < b.pairing; }

std::function<bool(const Alignment&, const Alignment&)> score_order(const GenomePair& genomes) {
    return [genomes](const Alignment& a, const Alignment& b) {
        if (a.score != b.score) return a.score > b.score;
        const auto key = [&](const Alignment& x) {
            return std::tie((*genomes.target)[x.pairing.target].name, (*genomes.query)[x.pairing.query].name,
                            x.pairing.strand, x.blocks, x.remarks.id);
        };
        return key(a) < key(b);
    };
}

std::uint64_t make_chains(const GenomePair& genomes, const Matrix& matrix, const ChainOptions& options,
                          int threads, const Source<Alignment>& alignments, const Sink<Alignment>& sink) {
    using Batch = std::vector<Alignment>;
    using Pipeline = OrderedPipeline<Batch, Batch>;
    const LetterScores scores = chain_columns(matrix);
    std::atomic<std::uint64_t> dropped_repeats = 0;
    Batch ahead;
    std::size_t taken = 0;
    const auto next_plot = [&]() -> std::optional<Batch> {
        Batch plot;
        for (;; plot.push_back(std::move(ahead[taken++]))) {
            if (taken == ahead.size()) {
                ahead = alignments();
                taken = 0;
            }
            if (ahead.empty() || (!plot.empty() && ahead[taken].pairing != plot.front().pairing)) break;
        }
        return plot.empty() ? std::nullopt : std::optional(std::move(plot));
    };
    const auto chain = [&](const Batch& plot, int /*worker*/, const Pipeline::Emit& emit) {
        emit(PlotChainer(genomes, scores, options, plot).run(dropped_repeats));
    };
    Pipeline::run(threads, std::size_t{64} * threads,
                  {next_plot, chain, [&](const Batch& chains, int /*worker*/) { sink(chains); }});
    return dropped_repeats;
}

}  // namespace orthoweave
