#include <gtest/gtest.h>

#include "lib/core/reshape.hpp"
#include "lib/evolve/evolve.hpp"
#include "lib/evolve/hky.hpp"
#include "tests/unit/support/support.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

namespace orthoweave::test {
namespace {

TEST(NoncodingModel, BlocksHaveTheirSizesAndRatesAndNoIndels) {
    const SimulatedPair pair = evolve_pair(
        {.length = 400'000, .gc_share = 0.4, .distance = 2, .kappa = 2, .constrained_share = 0.2}, {}, {});
    const SpanLetters letters = letters_of(pair.truth[0].blocks, pair.genomes.views({}));
    std::vector<Position> lengths;
    Position matches = 0;
    for (const Region& block : pair.target_constrained) {
        const std::vector<Block> pairs = clip_to_target(pair.truth[0].blocks, block.span);
        // Two blocks join in one descendant where it loses all between them.
        Position paired = 0;
        for (const Block& part : pairs) paired += part.length;
        ASSERT_EQ(paired, block.span.length());
        EXPECT_LE(pairs.size(), 3U);
        matches += count_matches(pairs, letters);
        lengths.push_back(paired);
    }
    std::ranges::sort(lengths);
    const auto inside = static_cast<double>(total_length(pair.target_constrained));
    EXPECT_NEAR(static_cast<double>(lengths[lengths.size() / 2]), 18, 1);
    EXPECT_NEAR(static_cast<double>(lengths[lengths.size() * 84 / 100]), 18 * std::exp(0.6), 2);
    EXPECT_NEAR(inside / 400'000, 0.2, 0.01);
    EXPECT_EQ(total_length(pair.query_constrained), total_length(pair.target_constrained));
    const Hky85 model(0.4, 2);
    EXPECT_NEAR(1 - static_cast<double>(matches) / inside, model.divergence(0.2), 0.005);
    EXPECT_NEAR(1 - static_cast<double>(count_matches(pair.truth[0].blocks, letters) - matches) /
                        (static_cast<double>(pair.truth[0].aligned_pairs()) - inside),
                model.divergence(2), 0.005);
}

TEST(NoncodingModel, IndelsFollowTheirRateAndSpectrum) {
    const SimulatedPair pair =
        evolve_pair({.length = 2'000'000,
                     .distance = 0.02,
                     .indel_lengths = IndelLengths::tabulated({{2, 3}, {5, 0}, {7, 1}})},
                    {}, {});
    std::map<Position, double> gaps;
    const std::vector<Block>& blocks = pair.truth[0].blocks;
    for (std::size_t i = 1; i < blocks.size(); ++i)
        ++gaps[std::abs(blocks[i].begin().diagonal() - blocks[i - 1].begin().diagonal())];
    EXPECT_NEAR(gaps[2], 3000, 170);
    EXPECT_NEAR(gaps[7], 1000, 100);
    EXPECT_LT(gaps[5], 20);
}

TEST(NoncodingModel, DeletionsWearTheAncestorDownAtTheirRate) {
    const SimulatedPair pair =
        evolve_pair({.length = 200'000, .distance = 5, .indel_lengths = IndelLengths::geometric(2)}, {}, {});
    EXPECT_NEAR(static_cast<double>(pair.truth[0].aligned_pairs()) / 200'000, std::exp(-5 * 0.05 * 2), 0.025);
}

TEST(MarkovChain, RepeatsTheWordsOfBothStrands) {
    std::string unit;
    for (int i = 0; i < 2000; ++i) unit += "AACAG";
    Random random(1);
    const std::string drawn = MarkovChain(*genome_of({unit}), 3).random_bases(5000, random);
    int known = 0;
    for (std::size_t i = 0; i + 8 <= drawn.size(); ++i)
        known +=
            (unit.substr(0, 20) + "N" + reverse_complement(unit.substr(0, 20))).find(drawn.substr(i, 8)) !=
                    std::string::npos
                ? 1
                : 0;
    EXPECT_GT(known, 4950);
    EXPECT_DOUBLE_EQ(MarkovChain(*genome_of({unit + "NNNN"}), 0).gc_share(), 0.4);
    EXPECT_NE(error_of([] { MarkovChain(*genome_of({"NNN"}), 7); }), "");
}

}  // namespace
}  // namespace orthoweave::test
