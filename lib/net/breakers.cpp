#include "lib/net/breakers.hpp"

#include <numeric>

#include "lib/chain/chains.hpp"
#include "lib/core/reshape.hpp"
#include "lib/net/netter.hpp"

namespace orthoweave {
namespace {

/// A fill within a gap of a higher fill.
struct Child {
    std::size_t chain;
    Interval span;
    Interval gap;
};

/// The stretches of the target to cut from each chain.
using Cuts = std::map<std::size_t, std::vector<Interval>>;

class BreakerSearch {
public:
    BreakerSearch(std::span<const Alignment> chains, const ChainScorer& scorer, const BreakerOptions& options)
        : chains_(chains), scorer_(scorer), options_(options) {}

    Cuts find(const Net& net) {
        for (const auto& [record, items] : net) {
            std::vector<const NetItem*> around;
            std::map<const NetItem*, std::vector<Child>> families;
            for (const NetItem& item : items) {
                around.resize(item.level);
                if (item.fill && item.level > 0)
                    families[around[item.level - 2]].push_back(
                        {place_of(item), item.span, around.back()->span});
                around.push_back(&item);
            }
            for (const auto& [parent, children] : families) examine_family(place_of(*parent), children);
        }
        return std::move(cuts_);
    }

private:
    /// A stretch of the broken chain that is whole, or will be once the cuts so far are made.
    struct Piece {
        Interval gaps;  // from the start of the first gap that it lies in to the end of the last
        Score score;
        Score suspect;  // what the parent scores between the piece before and this one
    };
    struct Broken {
        std::size_t chain;
        std::vector<Piece> pieces;
    };

    void examine_family(std::size_t parent, std::span<const Child> children) {
        std::vector<Broken> open;  // by falling score: a better chain ends the series of each worse one
        for (const Child& child : children) {
            const Alignment& chain = chains_[child.chain];
            if (chain.score < options_.min_broken_score) continue;
            while (!open.empty() && open.back().chain != child.chain &&
                   chains_[open.back().chain].score <= chain.score)
                open.pop_back();
            if (open.empty() || open.back().chain != child.chain) open.push_back({child.chain});
            add_piece(parent, open.back().pieces,
                      {child.gap, scorer_.score(chain, clip_to_target(chain.blocks, child.span)), 0});
        }
    }

    /// Joins the piece to earlier ones for as long as all that parts them is weak beside both. Looking back
    /// over several pieces finds a retro-copy whose exons are parted by introns too short to outweigh them.
    void add_piece(std::size_t parent, std::vector<Piece>& pieces, Piece piece) {
        constexpr std::size_t max_suspects = 64;
        const Alignment& chain = chains_[parent];
        if (!pieces.empty()) {
            piece.suspect = scorer_.best_local(
                chain, clip_to_target(chain.blocks, {pieces.back().gaps.end, piece.gaps.begin}));
        }
        Score suspects = piece.suspect;
        Score between = 0;
        for (std::size_t left = pieces.size(); left-- > 0 && pieces.size() - left <= max_suspects;) {
            const double needed = options_.min_ratio * static_cast<double>(suspects);
            if (suspects > options_.max_score || static_cast<double>(piece.score) < needed) break;
            const Piece other = pieces[left];
            if (static_cast<double>(other.score) < needed) {
                suspects += other.suspect;
                between += other.score;
                continue;
            }
            cuts_[parent].push_back({other.gaps.end, piece.gaps.begin});
            piece = {hull(other.gaps, piece.gaps), other.score + between + piece.score, other.suspect};
            pieces.resize(left);
            suspects = piece.suspect;
            between = 0;
        }
        pieces.push_back(piece);
    }

    std::span<const Alignment> chains_;
    const ChainScorer& scorer_;
    const BreakerOptions& options_;
    Cuts cuts_;
};

}  // namespace

Net net_by_place(std::span<const Alignment> chains, const GenomePair& genomes, Position min_space,
                 Score min_score) {
    std::vector<std::size_t> places(chains.size());
    std::iota(places.begin(), places.end(), 0);
    const auto is_better = score_order(genomes);
    std::ranges::sort(places, [&](std::size_t a, std::size_t b) { return is_better(chains[a], chains[b]); });
    Netter netter(genomes, {min_space, min_score});
    for (const std::size_t place : places) {
        const Alignment& chain = chains[place];
        netter.add({chain.pairing, chain.score, chain.blocks, false, nullptr, {std::to_string(place)}});
    }
    return netter.finish();
}

std::size_t place_of(const NetItem& fill) { return std::stoull(fill.fill->chain_id); }

std::vector<Alignment> remove_breakers(std::span<Alignment> chains, const ChainScorer& scorer,
                                       const BreakerOptions& options) {
    // A fill that becomes whole may in turn be found to break a chain below it.
    constexpr int max_rounds = 4;
    const Score min_fill_score = options.min_broken_score / 50;
    std::vector<Alignment> breakers;
    for (int round = 0; round < max_rounds; ++round) {
        const Net net = net_by_place(chains, scorer.genomes(), NetOptions().min_space, min_fill_score);
        const std::size_t count_before = breakers.size();
        for (auto& [place, spans] : BreakerSearch(chains, scorer, options).find(net)) {
            Alignment& chain = chains[place];
            const IntervalSet cuts = united(std::move(spans));
            for (const Interval cut : cuts) {
                Alignment breaker{chain.pairing, 0, clip_to_target(chain.blocks, cut), false, chain.carried};
                breaker.score = scorer.score(breaker);
                if (!breaker.blocks.empty()) breakers.push_back(std::move(breaker));
            }
            std::vector<Block> kept;
            for (const Interval span : complement(cuts, chain.target_span())) {
                for (const Block& block : clip_to_target(chain.blocks, span)) kept.push_back(block);
            }
            chain.blocks = std::move(kept);
            chain.score = scorer.score(chain);
        }
        if (breakers.size() == count_before) break;
    }
    return breakers;
}

}  // namespace orthoweave
