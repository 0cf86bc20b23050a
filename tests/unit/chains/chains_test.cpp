#include <gmock/gmock.h>

#include <set>

#include "lib/chain/chains.hpp"
#include "lib/chain/gap_links.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "lib/liftover/liftover.hpp"
#include "lib/merge/duplicates.hpp"
#include "lib/net/subsets.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

std::vector<Alignment> chains_of(const GenomePair& genomes, std::vector<Alignment> alignments,
                                 const ChainOptions& options) {
    std::ranges::sort(alignments, pairing_order);
    std::vector<Alignment> chains;
    make_chains(genomes, hoxd70, options, 2, source_of(std::move(alignments)), sink_into(chains));
    std::ranges::sort(chains, score_order(genomes));
    return chains;
}

Score sum_of(const Block& block, const std::string& target, const std::string& query) {
    Score sum = 0;
    for (Position i = 0; i < block.length; ++i) {
        const int a = base_code(target[block.target + i]);
        const int b = base_code(query[block.query + i]);
        sum += std::max(a, b) == not_a_base ? 0 : hoxd70[a][b];
    }
    return sum;
}

/// Tries every predecessor, and every switch point of each overlap.
Score best_total(std::vector<Block> blocks, const std::string& target, const std::string& query,
                 const GapCosts& costs) {
    std::ranges::sort(blocks);
    std::vector<Score> totals;
    for (const Block& b : blocks) {
        Score best = sum_of(b, target, query);
        for (std::size_t i = 0; i < totals.size(); ++i) {
            const Block& a = blocks[i];
            const Position overlap =
                std::max({a.end().target - b.target, a.end().query - b.query, Position{0}});
            for (Position moved = 0; moved <= overlap && overlap < std::min(a.length, b.length); ++moved) {
                const Block head{a.target, a.query, a.length - overlap + moved};
                const Block tail{b.target + moved, b.query + moved, b.length - moved};
                best = std::max(best,
                                totals[i] - sum_of(a, target, query) + sum_of(head, target, query) +
                                    sum_of(tail, target, query) -
                                    costs({tail.target - head.end().target, tail.query - head.end().query}));
            }
        }
        totals.push_back(best);
    }
    return std::ranges::max(totals);
}

TEST(Chains, GapCostsAreLinearBetweenAndBeyondTheTable) {
    const GapCosts loose = GapCosts::standard(StandardGapCosts::loose);
    EXPECT_EQ(loose({0, 0}), 0);
    EXPECT_EQ(loose({2, 0}), 360);
    EXPECT_EQ(loose({0, 6}), 418);
    EXPECT_EQ(loose({1, 1}), 660);
    EXPECT_EQ(loose({252'111 + 4000, 0}), 57'600);
    EXPECT_EQ(GapCosts::standard(StandardGapCosts::medium)({252'111, 1000}), 319'300);
}

TEST(Chains, TheBestEqualsAQuadraticSearchAndEachScoreFollowsFromItsBlocks) {
    check_property(300, [] {
        Random random = choose_random();
        const std::string target = blemished(random_bases(1500, random), 3, random);
        const std::string query =
            mutated(random_bases(3, random) + target, 0.15, 0.004, random) + random_bases(200, random);
        // The search lets both overlaps of a block take the same columns, which no chain can. Blocks this
        // long and this far apart never meet that case.
        std::vector<Block> blocks;
        std::vector<Alignment> alignments;
        for (Position at = 20; at < 1400; at += 50 + random.below(20)) {
            blocks.push_back({at, at + random.below(7), 60});
            if (random.chance(0.2)) blocks.back() = {at, std::min(random.below(1400), at / 2), 8};
            alignments.push_back({.blocks = {blocks.back()}});
        }
        const ChainOptions options{
            GapCosts::standard(choose_from({StandardGapCosts::loose, StandardGapCosts::medium})),
            -max_threshold};
        const std::vector<Alignment> chains = chains_of(pair_of({target}, {query}), alignments, options);
        REQUIRE(chains.front().score == best_total(blocks, target, query, options.gap_costs));
        for (const Alignment& chain : chains) {
            Score score = 0;
            Point done = chain.begin();
            for (const Block& block : chain.blocks) {
                REQUIRE(block.target >= done.target && block.query >= done.query && block.length > 0);
                score += sum_of(block, target, query) -
                         options.gap_costs({block.target - done.target, block.query - done.query});
                done = block.end();
            }
            REQUIRE(chain.score == score);
        }
    });
}

/// Each column of an overlap loses the same. It counts how often it is asked.
struct EvenLosses final : OverlapLosses {
    mutable std::size_t questions = 0;

    Score exactly(std::size_t /*before*/, std::size_t /*after*/, Position overlap) const override {
        ++questions;
        return 50 * overlap;
    }
    Score at_least(std::size_t before, std::size_t after, Position overlap) const override {
        return exactly(before, after, overlap) - 20;
    }
};

TEST(Chains, EveryLinkOfScatteredBlocksEqualsAQuadraticSearch) {
    check_property(200, [] {
        Random random = choose_random();
        const Position side = choose_from({600, 20'000, 2'000'000});
        std::vector<Segment> blocks(choose(1, 100));
        for (Segment& segment : blocks)
            segment = {
                {}, {random.below(side), random.below(side), 1 + random.below(60)}, random.below(30'000)};
        std::ranges::sort(blocks, {}, &Segment::block);
        const GapCosts costs =
            GapCosts::standard(choose_from({StandardGapCosts::loose, StandardGapCosts::medium}));
        const std::vector<Link> links = link_across_gaps(blocks, costs, EvenLosses());
        for (std::size_t after = 0; after < blocks.size(); ++after) {
            const Block& b = blocks[after].block;
            Score best = 0;
            for (std::size_t before = 0; before < after; ++before) {
                const Block& a = blocks[before].block;
                const Point gap{b.target - a.end().target, b.query - a.end().query};
                const Position overlap = -std::min({gap.target, gap.query, Position{0}});
                if (overlap < std::min(a.length, b.length))
                    best = std::max(best, links[before].total - 50 * overlap -
                                              costs({gap.target + overlap, gap.query + overlap}));
            }
            REQUIRE(links[after].total == best + blocks[after].score);
        }
    });
}

TEST(Chains, InAGridOfRepeatCopiesTheWorkForALinkIsBoundedAndTheDiagonalWins) {
    constexpr Position copies = 180;
    std::vector<Segment> blocks;
    for (Position column = 0; column < copies; ++column) {
        for (Position row = 0; row < copies; ++row)
            blocks.push_back({{}, {1000 * column + row % 7, 1000 * row + column % 7, 300}, 20'000});
    }
    std::ranges::sort(blocks, {}, &Segment::block);
    const EvenLosses losses;
    const auto links = link_across_gaps(blocks, GapCosts::standard(StandardGapCosts::loose), losses);
    EXPECT_LT(losses.questions, 100 * blocks.size());
    Position on_diagonal = 0;
    for (std::size_t at = std::ranges::max_element(links, {}, &Link::total) - links.begin(); at != Link::none;
         at = links[at].previous)
        on_diagonal += blocks[at].block.begin().diagonal() == 0 ? 1 : 0;
    EXPECT_EQ(on_diagonal, copies);
}

TEST(Chains, MaskedOrSimpleOnesCanBeDropped) {
    Random random(1);
    const std::string plain = random_bases(100, random);
    std::string masked = plain;
    std::ranges::transform(masked, masked.begin(), to_lower);
    const Records records{plain, masked, std::string(50, 'A') + std::string(50, 'T')};
    std::vector<Alignment> alignments;
    for (const RecordId id : {0, 1, 2}) alignments.push_back({{id, id}, 0, {{0, 0, 100}}});
    EXPECT_EQ(chains_of(pair_of(records, records), alignments, {}).size(), 3U);
    const auto kept = chains_of(pair_of(records, records), alignments, {.drops_repeats = true});
    ASSERT_EQ(kept.size(), 1U);
    EXPECT_EQ(kept[0].pairing.target, 0U);
}

struct RandomChains {
    Random random = choose_random();
    GenomePair genomes = pair_of({random_bases(300, random), random_bases(200, random)},
                                 {random_bases(250, random), random_bases(300, random)});
    std::vector<Alignment> chains = std::vector<Alignment>(choose(1, 30));

    RandomChains() {
        for (Alignment& chain : chains)
            (chain = random_alignment(genomes, random)).score = 1 + random.below(100'000);
        std::ranges::sort(chains, score_order(genomes));
    }

    /// The target record and base, and the query's on its forward strand.
    using Pair = std::array<Position, 4>;
    std::vector<Pair> pairs_of(std::span<const Alignment> alignments) const {
        std::vector<Pair> pairs;
        for (const auto& [pairing, score, blocks, inner, carried, remarks] : alignments) {
            for (const Block& block : blocks) {
                for (Position i = 0; i < block.length; ++i)
                    pairs.push_back({pairing.target, block.target + i, pairing.query,
                                     on_strand(shifted({0, 1}, block.query + i), pairing.strand,
                                               (*genomes.query)[pairing.query].length)
                                         .begin});
            }
        }
        std::ranges::sort(pairs);
        return pairs;
    }

    Net net(Position min_space) const {
        Netter netter(genomes, {min_space, 0});
        for (const Alignment& chain : chains) netter.add(chain);
        return netter.finish();
    }

    static bool is_unique(const std::vector<Pair>& pairs, std::size_t side) {
        std::set<std::pair<Position, Position>> bases;
        return std::ranges::all_of(pairs, [&](const Pair& pair) {
            return bases.emplace(pair[2 * side], pair[2 * side + 1]).second;
        });
    }
};

TEST(Nets, EachTargetBaseGoesToTheBestChainThatAlignsIt) {
    check_property(200, [] {
        const RandomChains given;
        std::map<std::pair<Position, Position>, RandomChains::Pair> best;
        for (const Alignment& chain : given.chains) {
            for (const auto& pair : given.pairs_of({&chain, 1})) best.try_emplace({pair[0], pair[1]}, pair);
        }
        std::vector<RandomChains::Pair> expected;
        expected.reserve(best.size());
        for (const auto& [base, pair] : best) expected.push_back(pair);
        REQUIRE(given.pairs_of(netted_chains(given.net(1), given.genomes)) == expected);
    });
}

TEST(Nets, NoSubsetCoversABaseTwice) {
    check_property(200, [] {
        const RandomChains given;
        const Net net = given.net(choose(1, 25));
        std::vector<Alignment> pieces;
        netted_alignments(net, given.genomes, {}, choose(0, 100), sink_into(pieces));
        const auto netted = given.pairs_of(pieces);
        REQUIRE(netted == given.pairs_of(netted_chains(net, given.genomes)) &&
                RandomChains::is_unique(netted, 0));
        for (std::size_t i = 1; i < pieces.size(); ++i)
            REQUIRE(std::pair(pieces[i - 1].pairing.target, pieces[i - 1].end().target) <=
                    std::pair(pieces[i].pairing.target, pieces[i].begin().target));

        const auto mutual = given.pairs_of(netted_chains(reciprocal_best(net, given.genomes), given.genomes));
        REQUIRE(RandomChains::is_unique(mutual, 1) && std::ranges::includes(netted, mutual) &&
                mutual.empty() == netted.empty());
    });
}

TEST(Liftover, ABaseGoesWhereEachChainPairsIt) {
    check_property(50, [] {
        const RandomChains given;
        const Liftover liftover(given.genomes, given.chains, {.multiple = true});
        std::vector<RandomChains::Pair> lifted;
        for (const RecordId record : {0, 1}) {
            for (Position base = 0; base < 300; ++base) {
                const Interval span{base, base + 1};
                for (const Alignment* chain : liftover.choose(record, {&span, 1}).chains)
                    lifted.push_back({record, base, chain->pairing.query,
                                      liftover.image(*chain, span).value_or(Interval{-1}).begin});
            }
        }
        std::ranges::sort(lifted);
        REQUIRE(lifted == given.pairs_of(given.chains));
    });
}

TEST(Duplicates, OverlappingPiecesOfAnAlignmentJoinIntoIt) {
    check_property(200, [] {
        const RandomChains given;
        Alignment whole = given.chains.front();
        const AlignmentScorer scorer({});
        const auto letters = letters_of(whole, given.genomes);
        whole.score = scorer.score(whole.blocks, *letters);
        const Position overlap = choose(1, 10);
        std::vector<Position> bases;
        for (const auto& pair : given.pairs_of({&whole, 1})) bases.push_back(pair[1]);
        std::vector<Alignment> pieces;
        for (Position at = 0, step = choose(1, 40); at < std::ssize(bases); at += step) {
            const Interval chunk{bases[at], bases[std::min(at + step + overlap, std::ssize(bases)) - 1] + 1};
            pieces.insert(pieces.end(), 2,
                          piece_of(whole, clip_to_target(whole.blocks, chunk), scorer, *letters));
        }
        std::vector<Alignment> joined;
        drop_duplicates(given.genomes, {}, {.join = true}, source_of(pieces), sink_into(joined));
        REQUIRE(joined == std::vector{whole});
    });
}

TEST(Duplicates, OnlyWhatALargerAlignmentHoldsIsDropped) {
    const Alignment first{{}, 9, {{0, 0, 100}}};
    const Alignment within{{}, 5, {{20, 20, 50}, {72, 70, 2}}};
    const Alignment beside{{}, 5, {{30, 31, 50}}};
    const Alignment onwards{{}, 5, {{80, 80, 100}}};
    std::vector<Alignment> kept;
    EXPECT_EQ(drop_duplicates({}, {}, {}, source_of<Alignment>({first, first, within, beside, onwards}),
                              sink_into(kept)),
              2U);
    EXPECT_THAT(kept, testing::UnorderedElementsAre(first, beside, onwards));
}

}  // namespace
}  // namespace orthoweave::test
