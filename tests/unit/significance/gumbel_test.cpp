#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "lib/significance/evalue.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

constexpr BaseShares even = shares_at_gc(0.5);

/// The best score from each start of a local alignment between two random sequences, by plain Smith-Waterman.
std::vector<Score> island_scores(const Scoring& scoring, const BaseShares& in_target,
                                 const BaseShares& in_query, Position length, Score least) {
    using Path = std::pair<Score, Position>;  // its score, and the cell where it starts
    Random random(7);
    std::vector<int> query(length);
    for (int& base : query) base = random.pick(in_query);
    const auto after_gap = [&](Path opened, Path extended) {
        return std::max(Path{opened.first - scoring.gap_cost(1), opened.second},
                        Path{extended.first - scoring.gap_extend, extended.second});
    };
    std::vector<Path> best(length);
    std::vector<Path> down(length);
    std::map<Position, Score> islands;
    for (Position i = 0; i < length; ++i) {
        const auto& scores = scoring.matrix[random.pick(in_target)];
        Path diagonal;
        Path left;
        Path across;
        for (Position j = 0; j < length; ++j) {
            down[j] = after_gap(best[j], down[j]);
            across = after_gap(left, across);
            left = std::max(
                std::max(Path{diagonal.first + scores[query[j]], diagonal.second}, Path{0, i * length + j}),
                std::max(down[j], across));
            diagonal = std::exchange(best[j], left);
            if (left.first >= least) islands[left.second] = std::max(islands[left.second], left.first);
        }
    }
    std::vector<Score> scores;
    scores.reserve(islands.size());
    for (const auto& island : islands) scores.push_back(island.second);
    return scores;
}

TEST(Gumbel, GapFreeLambdaIsExact) {
    EXPECT_NEAR(gap_free_lambda(unit_matrix, even, even).value_or(0), std::log(3.0), 1e-9);
    // Nearly all pairs are then A or T against A or T, and half of those match.
    const Matrix lenient = symmetric_matrix(2, 2, -1, -1, -1, -1);
    EXPECT_TRUE(gap_free_lambda(lenient, even, even));
    EXPECT_FALSE(gap_free_lambda(lenient, shares_at_gc(0.02), shares_at_gc(0.02)));
    // Karlin and Altschul's K for +1 and -1 is a third.
    EXPECT_NEAR(gap_free_gumbel(unit_matrix, even, even).value_or(Gumbel{}).k, 1.0 / 3, 0.03);
}

TEST(Gumbel, AgreesWithLast) {
    struct Case {
        Scoring scoring;
        double gc;  // that the matrix implies, which is what LAST assumes
        Gumbel by_last;
    };
    for (const Case& one :
         {Case{{}, 0.468, {0.00944633, 0.095059}}, Case{{unit_matrix, 7, 1}, 0.5, {1.09602, 0.335388}},
          Case{{unit_matrix, 2, 1}, 0.5, {0.983966, 0.171095}},
          Case{{symmetric_matrix(2, 2, -3, -3, -3, -3), 5, 2}, 0.5, {0.617509, 0.355674}}}) {
        const Gumbel ours =
            gapped_gumbel(one.scoring, shares_at_gc(one.gc), shares_at_gc(one.gc)).value_or(Gumbel{});
        EXPECT_NEAR(ours.lambda / one.by_last.lambda, 1, 0.025);
        for (const double log_rate : {-20.0, -30.0, -40.0})
            EXPECT_NEAR(ours.log_rate(one.by_last.score_at(log_rate)), log_rate, std::log(2.0));
    }
}

TEST(Gumbel, CountsTheIslandsOfUnlikeCompositions) {
    constexpr Position length = 5000;
    const Scoring scoring{
        {{{80, -90, -10, -120}, {-130, 110, -110, -40}, {-40, -110, 110, -130}, {-120, -10, -90, 80}}},
        350,
        35};
    const BaseShares target = shares_at_gc(0.25);
    const BaseShares query = shares_at_gc(0.55);
    const Gumbel gumbel = gapped_gumbel(scoring, target, query).value_or(Gumbel{});
    constexpr double expected = 60;
    const auto least = static_cast<Score>(gumbel.score_at(std::log(expected / length / length)));
    EXPECT_THAT(island_scores(scoring, target, query, length, least).size(),
                testing::AllOf(testing::Gt(expected / 1.6), testing::Lt(expected * 1.6)));
}

TEST(Gumbel, HasNoParametersWhereChanceAlignsEverything) {
    EXPECT_FALSE(gapped_gumbel({unit_matrix, 0, 1}, even, even));
    EXPECT_FALSE(gapped_gumbel({}, shares_at_gc(0.12), shares_at_gc(0.12)));
}

TEST(EValues, FollowTheSizesAndInvert) {
    const Gumbel gumbel{0.01, 0.1, 0.02};
    const SearchSpace space{{1'000'000'000, 20, 0.4}, {2'000'000'000, 30, 0.4}};
    const EValues evalues(gumbel, space);
    EXPECT_NEAR(evalues.of(4000) / (0.1 * 2 * 2e18 * std::exp(-40.0)), 1, 1e-4);
    EXPECT_EQ(evalues.of(1'000'000), 0);
    for (const double limit : {1e-50, 1.0, 100.0}) {
        EXPECT_LE(evalues.of(evalues.min_score(limit)), limit);
        EXPECT_GT(evalues.of(evalues.min_score(limit) - 1), limit);
    }
    // An alignment of 80 bases has about half as many places in reads of 80.
    const SearchSpace reads{space.target, {2'000'000'000, 25'000'000, 0.4}};
    EXPECT_NEAR(EValues(gumbel, reads).of(4000) / evalues.of(4000), 0.5, 0.01);
}

TEST(SearchSpace, CountsPlainBasesInEitherCaseAndSurvivesAsText) {
    const std::string bases =
        std::string(500, 'a') + std::string(300, 'N') + std::string(100, 'g') + std::string(200, 'T') + "SSK";
    const SearchSpace space =
        SearchSpace::of(pair_of({bases, ""}, {std::string(700, 'C'), std::string(100, 'G')}));
    EXPECT_EQ(space.text(), "800 1 0.200 800 2 0.900");
    EXPECT_EQ(SearchSpace::parse(space.text()), space);
    EXPECT_THAT(error_of([] { SearchSpace::parse("800 1 0.2 800 2"); }),
                testing::HasSubstr("bad search-space"));
}

}  // namespace
}  // namespace orthoweave::test
