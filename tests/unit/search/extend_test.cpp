#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "lib/extend/extend.hpp"
#include "lib/extend/xdrop.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

XDropExtender::Scan naive_scan(const SequencePair& pair, Point from, Direction direction,
                               const Scoring& scoring, Score x_drop) {
    const std::string target = pair.target.letters();
    const std::string query = pair.query.letters();
    XDropExtender::Scan best;
    Score sum = 0;
    for (Position length = 1; sum >= best.score - x_drop; ++length) {
        const Position offset = direction == Direction::right ? length - 1 : -length;
        if (!pair.whole().target.contains(from.target + offset) ||
            !pair.whole().query.contains(from.query + offset))
            break;
        const std::size_t t = plain_bases.find(target[from.target + offset]);
        const std::size_t q = plain_bases.find(query[from.query + offset]);
        sum += t < 4 && q < 4 ? scoring.matrix[t][q] : scoring.barred;
        if (sum > best.score) best = {length, sum};
    }
    return best;
}

std::vector<Segment> hsps_of(const GenomePair& genomes, const std::vector<Segment>& hits,
                             const ExtendOptions& options) {
    std::vector<Segment> hsps;
    extend_hits(genomes, {}, options, {}, source_of(hits), sink_into(hsps));
    return hsps;
}

TEST(XDrop, EqualsTheNaiveScan) {
    check_property(400, [] {
        Random random = choose_random();
        const std::string bases = random_bases(choose(0, 300), random);
        const std::string query =
            blemished(mutated(bases, choose_from({0.0, 0.2, 0.4}), 0, random), 1, random);
        const Strand strand = choose_from({Strand::forward, Strand::reverse});
        const GenomePair genomes =
            pair_of({"ACG" + bases}, {strand == Strand::forward ? query : reverse_complement(query)});
        const SequencePair pair = genomes.views({0, 0, strand});
        const Scoring scoring{.matrix = choose_matrix()};
        const Score x_drop = choose_from<Score>({0, 5, 300, 910, 5000});
        const Position at = choose(0, std::ssize(bases));
        Score both = 0;
        for (const Direction direction : {Direction::left, Direction::right}) {
            const auto found = XDropExtender(scoring, x_drop).scan(pair, {at + 3, at}, direction);
            const auto expected = naive_scan(pair, {at + 3, at}, direction, scoring, x_drop);
            REQUIRE(found.length == expected.length && found.score == expected.score && !found.cut_short);
            both += expected.score;
        }
        REQUIRE(XDropExtender(scoring, x_drop).may_reach(pair, {at + 3, at}, both));
    });
}

TEST(Extend, HspsAreDisjointAndTheSameForAnyOrderOrSplitOfTheHits) {
    std::size_t total = 0;
    check_property(60, [&] {
        Random random = choose_random();
        const std::string bases = random_bases(3000, random);
        const GenomePair genomes = pair_of(
            {bases}, {blemished(mutated(bases, choose_from({0.1, 0.4, 0.48}), 0, random), 3, random)});
        const ExtendOptions options{.min_score = choose(300, 3000), .entropy = Entropy::off};
        std::vector<Segment> hits;
        std::vector<Segment> one_by_one;
        for (int i = 0; i < 100; ++i) {
            const Position at = random.below(2990);
            hits.push_back({{}, {at, at, 10}});
            for (const Segment& hsp : hsps_of(genomes, {hits.back()}, options)) one_by_one.push_back(hsp);
        }
        std::ranges::sort(one_by_one, query_order);
        one_by_one.erase(std::unique(one_by_one.begin(), one_by_one.end()), one_by_one.end());

        const std::vector<Segment> hsps = hsps_of(genomes, hits, options);
        REQUIRE(hsps == one_by_one);
        for (std::size_t i = 0; i < hsps.size(); ++i) {
            REQUIRE(hsps[i].score ==
                    AlignmentScorer({}).score({&hsps[i].block, 1},
                                              letters_of({&hsps[i].block, 1}, genomes.views({}))));
            REQUIRE(i == 0 || hsps[i - 1].block.end().target < hsps[i].block.target);
        }
        total += hsps.size();
    });
    EXPECT_GT(total, 100U);
}

TEST(Entropy, FollowsEachRule) {
    std::string target;
    for (int i = 0; i < 20; ++i) target += "AC";
    const GenomePair genomes = pair_of({target}, {target.substr(0, 32) + "GGGGGGGG"});
    const auto adjust = [&](Entropy rule, Position length, Score score) {
        return adjust_for_entropy(rule, genomes.views({}), {0, 0, length}, score, 3000);
    };
    // 16 matching A and 16 matching C in 40 columns: -2 * 0.4 * ln 0.4 / ln 4 = 0.52877.
    EXPECT_EQ(adjust(Entropy::lastz, 40, 4000), 2115);
    EXPECT_EQ(adjust(Entropy::lastz, 40, 9001), 9001);
    EXPECT_EQ(adjust(Entropy::lastz, 19, 4000), 4000);
    EXPECT_EQ(adjust(Entropy::paper, 40, 10'001), 5000);
    EXPECT_EQ(adjust(Entropy::off, 40, 4000), 4000);
}

}  // namespace
}  // namespace orthoweave::test
