#include "lib/train/corners.hpp"

#include <gtest/gtest.h>

#include "tests/unit/support/support.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>
#include <vector>

namespace orthoweave::test {
namespace {

Segment hsp(Position target, Position query, Position length, Score score, Pairing pairing = {}) {
    return {pairing, {target, query, length}, score};
}

/// A quadratic chain, and sets of pairs.
CurvePoint by_brute_force(std::vector<Segment> hsps, Score threshold) {
    std::erase_if(hsps, [&](const Segment& one) { return one.score < threshold; });
    const auto loose = [](const Block& block) { return std::min<Position>(15, block.length / 4); };
    std::ranges::sort(hsps, {}, [&](const Segment& one) { return one.block.target + loose(one.block); });
    struct Chain {
        std::pair<Score, Position> weight;
        std::vector<Segment> members;
    };
    std::vector<Chain> ending_at;
    Chain best;
    for (const Segment& last : hsps) {
        Chain chain;
        for (const Chain& before : ending_at) {
            const Block& earlier = before.members.back().block;
            const Position slack = loose(earlier) + loose(last.block);
            if (earlier.end().target <= last.block.target + slack &&
                earlier.end().query <= last.block.query + slack && before.weight > chain.weight)
                chain = before;
        }
        chain.weight = {chain.weight.first + last.score, chain.weight.second + last.block.length};
        chain.members.push_back(last);
        if (chain.weight > best.weight) best = chain;
        ending_at.push_back(chain);
    }
    const auto pairs_in = [](const std::vector<Segment>& segments) {
        std::set<Point> pairs;
        for (const Segment& one : segments) {
            for (Position i = 0; i < one.block.length; ++i)
                pairs.insert({one.block.target + i, one.block.query + i});
        }
        return std::ssize(pairs);
    };
    return {threshold, pairs_in(best.members), pairs_in(hsps) - pairs_in(best.members)};
}

TEST(Corners, OneSweepEqualsARunAtEachThreshold) {
    check_property(60, [] {
        Random random = choose_random();
        const Position spread = choose_from({3, 40, 1500});
        std::vector<Segment> hsps(choose(0, 70));
        for (Segment& one : hsps) {
            const Position target = random.below(1500);
            one = hsp(target, target + random.below(spread), 1 + random.below(70), 1 + random.below(100'000));
        }
        const Curve curve = sweep_thresholds(hsps, 1);
        for (const Segment& one : hsps) {
            for (const Score threshold : {one.score, one.score + 1})
                REQUIRE(counts_at(curve, threshold) == by_brute_force(hsps, threshold));
        }
    });
}

TEST(Corners, TheChainChangesWithTheThreshold) {
    // The strongest HSP crosses the two others, which outweigh it together.
    const Curve curve =
        sweep_thresholds({hsp(0, 900, 50, 50), hsp(100, 100, 40, 40), hsp(300, 300, 30, 30)}, 1);
    EXPECT_EQ(curve, (Curve{{50, 50, 0}, {40, 50, 40}, {30, 70, 50}}));
    EXPECT_EQ(corners_of(curve), (Curve{{41, 50, 0}, {31, 50, 40}}));
}

TEST(Corners, QueryRecordsAreLaidOutAlongTheTarget) {
    const Pairing first{0, 1, Strand::reverse};
    const Curve curve =
        sweep_thresholds({hsp(0, 500, 100, 9, first), hsp(200, 700, 100, 9, first), hsp(900, 0, 100, 9),
                          hsp(500, 0, 10, 9, {0, 1}), hsp(220, 0, 20, 1, {0, 2})},
                         2);
    EXPECT_EQ(curve.back(), (CurvePoint{1, 300, 30}));
}

TEST(Corners, AreWonLostOrTiedAgainstTheTwoNearestThresholds) {
    const auto against = [](const Curve& other) {
        const auto [won, lost, tied] = compare_at_corners({{2433, 48'796, 991}, {2432, 48'796, 1047}}, other);
        return std::array{won, lost, tied};
    };
    using Tally = std::array<Position, 3>;
    EXPECT_EQ(against({{2351, 46'876, 981}, {2350, 47'001, 1106}}), (Tally{1, 0, 0}));  // the paper's example
    EXPECT_EQ(against({{9, 48'797, 981}, {8, 49'000, 1106}}), (Tally{0, 1, 0}));
    EXPECT_EQ(against({{9, 48'000, 981}, {8, 49'000, 1106}}), (Tally{0, 0, 1}));
    EXPECT_EQ(against({{9, 48'000, 991}, {8, 49'000, 1106}}), (Tally{1, 0, 0}));
    EXPECT_EQ(against({{9, 48'000, 981}}), (Tally{0, 0, 0}));
}

}  // namespace
}  // namespace orthoweave::test
