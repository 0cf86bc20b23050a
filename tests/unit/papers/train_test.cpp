#include "lib/train/train.hpp"

#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "lib/core/refined_scorer.hpp"
#include "tests/unit/support/support.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace orthoweave::test {
namespace {

Observation observed(const std::string& target, const std::string& query, const IntervalSet& excluded = {}) {
    return {{}, {0, 0, std::ssize(target)}, {{}, target, query}, excluded};
}

TEST(Training, FollowsFigureOne) {
    // With their images: A:A and C:C 6 times each, A:G twice, A:C once, A:T and C:G twice. Each base has 11
    // of 44.
    const std::vector hsps{observed("AAACCCAAAACaNG", "AAACCCGGCTGaAA", {{13, 14}}),
                           observed("AAAAC", "AAAAG")};
    const TrainedScores trained = train_scores(hsps, {.min_pairs = 1}, nullptr);
    EXPECT_EQ(trained.too_alike, 1);
    // 100 ln(44 n / 121) / ln(44 * 6 / 121)
    EXPECT_EQ(trained.scoring.matrix, symmetric_matrix(100, 100, -41, -130, -41, -41));
}

TEST(Training, TooLittleDataNamesTheRemedy) {
    const std::string same(5000, 'A');
    EXPECT_NE(error_of([&] { train_scores({observed(same, same)}, {}, nullptr); }).find("--max-identity 100"),
              std::string::npos);
    EXPECT_NE(error_of([&] { train_scores({}, {}, nullptr); }).find("--min-pairs"), std::string::npos);
}

/// By the series of the exponential.
PairTable changes_after(const PairTable& rates, double time) {
    PairTable term{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    PairTable sum = term;
    for (int power = 1; power < 30; ++power) {
        PairTable next{};
        for (int i = 0; i < 64; ++i)
            next[i / 16][i % 4] += term[i / 16][i / 4 % 4] * rates[i / 4 % 4][i % 4] * time / power;
        add(sum, term = next);
    }
    return sum;
}

TEST(Training, TheMarkovFitRecoversRatesAndTimes) {
    const std::array frequencies{0.33, 0.17, 0.22, 0.28};
    const PairTable exchange{{{0, 1.2, 4.5, 0.7}, {1.2, 0, 1.5, 3.6}, {4.5, 1.5, 0, 1}, {0.7, 3.6, 1, 0}}};
    double flow = 0;
    for (int i = 0; i < 16; ++i) flow += frequencies[i / 4] * exchange[i / 4][i % 4] * frequencies[i % 4];
    PairTable rates{};
    for (int i = 0; i < 16; ++i) {
        const double rate = exchange[i / 4][i % 4] * frequencies[i % 4] / flow / 100;
        rates[i / 4][i % 4] += rate;
        rates[i / 4][i / 4] -= rate;
    }
    Random random(1);
    std::vector<double> times(400);
    std::vector<PairTable> alignments;
    for (double& time : times) {
        const PairTable changes = changes_after(rates, time = random.between(10, 80));
        PairTable& counts = alignments.emplace_back();
        for (int column = 0; column < 2000; ++column) {
            const int base = random.pick(frequencies);
            ++counts[base][random.pick(changes[base])];
        }
    }
    const MarkovFit fit = fit_markov(alignments, false);
    for (int i = 0; i < 16; ++i) EXPECT_NEAR(fit.chain.rates[i / 4][i % 4] / rates[i / 4][i % 4], 1, 0.03);
    double error = 0;
    for (std::size_t i = 0; i < times.size(); ++i) error += std::abs(fit.times[i] / times[i] - 1) / 400;
    EXPECT_LT(error, 0.05);  // 2000 columns allow 4%
    EXPECT_NEAR(*overall_time(fit.chain.pairs_after(37)), 37, 1e-6);
}

TEST(Training, GapPenaltiesAreTheLogOddsOfTheGaps) {
    TrainedScores trained{.scale = 100};
    ASSERT_TRUE(set_gap_penalties(trained, {.pairs = 10'000, .gaps = 200, .gap_bases = 800}));
    // One base has the chance 0.01 * 0.25, and each more 0.75 of that.
    EXPECT_EQ(trained.scoring.gap_extend, 29);
    EXPECT_EQ(trained.scoring.gap_cost(1), 599);
}

TEST(RefinedScores, TheGcMapEqualsACountOfLetters) {
    check_property(10, [] {
        Random random = choose_random();
        const std::string letters =
            blemished(random_bases(choose(1, 9000), random) + std::string(choose(0, 9000), 'g'), 30, random);
        const GcMap map(*genome_of({"ACGT", letters}));
        for (Position at = 0; at < std::ssize(letters); at += 777) {
            const Position from = std::max<Position>(at / 1000 - 5, 0) * 1000;
            std::array<Position, 5> counts{};
            for (const char letter : letters.substr(from, (at / 1000 + 6) * 1000 - from))
                ++counts[base_code(letter)];
            REQUIRE(map.percent_at(1, at) ==
                    100 * (counts[1] + counts[2]) /
                        std::max<Position>(counts[0] + counts[1] + counts[2] + counts[3], 1));
        }
    });
}

TEST(RefinedScores, ContextAddsWhatNeighboursScoreBeyondTheirColumns) {
    Scoring scoring;
    for (std::size_t i = 0; i < context_size; ++i)
        scoring.context.push_back(hoxd70[i / 64][i / 4 % 4] + hoxd70[i / 16 % 4][i % 4]);
    scoring.context[context_index(1, 2, 3, 2)] += 70;  // CG against TG
    const GenomePair genomes = pair_of({"ACGACG"}, {"ATGATTG"});
    const Alignment alignment{.blocks = {{0, 0, 5}, {5, 6, 1}}};
    EXPECT_EQ(RefinedScorer(scoring, *genomes.target).score(alignment, *letters_of(alignment, genomes)),
              91 - 31 + 100 + 70 + 91 - 31 - 430 + 100);
}

}  // namespace
}  // namespace orthoweave::test
