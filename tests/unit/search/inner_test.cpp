#include "lib/inner/inner.hpp"

#include <gtest/gtest.h>

#include <set>

#include "lib/inner/gaps.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

std::vector<Alignment> filled(const GenomePair& genomes, const std::vector<Alignment>& outer,
                              const InnerOptions& options = {}, int threads = 1) {
    std::vector<Alignment> all;
    fill_gaps(genomes, {}, options, {.threads = threads}, source_of(outer), sink_into(all));
    return all;
}

/// Two flanks with an island between them that scores 2,100, among bases that match nothing.
std::vector<Alignment> with_island(Position spacer, const InnerOptions& options = {}) {
    const std::string island = "CGGCGCCGCGGGCCCGCGCGG";
    const auto sequence = [&](char filler) {
        return "CCCC" + std::string(spacer, filler) + island + std::string(spacer, filler) + "GGGG";
    };
    const Position last = 2 * spacer + 25;
    return filled(pair_of({sequence('A')}, {sequence('T')}),
                  {{{}, 400, {{0, 0, 4}}}, {{}, 400, {{last, last, 4}}}}, options);
}

TEST(Inner, TheThresholdFallsBetweenCloseFlanks) {
    const std::vector<Alignment> close = with_island(4000);
    ASSERT_EQ(close.size(), 3U);
    EXPECT_EQ(close[1], (Alignment{{}, 2100, {{4004, 4004, 21}}, true}));
    EXPECT_EQ(with_island(6000).size(), 2U);
    EXPECT_EQ(with_island(6000, {.min_score = 2100}).size(), 3U);
    EXPECT_EQ(with_island(25'000, {.min_score = 2100}).size(), 2U);
    EXPECT_TRUE(with_island(4000, {.control = true}).empty());
}

TEST(Inner, RecursionReachesWhatOnlyCloseFlanksAllow) {
    const std::string weak = "CGGCGCCGCGGGCCCGCGCGG";
    const std::string strong = "GGGCCGGGGCGCCCCGGCGGCCGCGCCCGC";
    const auto sequence = [&](char filler) {
        const std::string spacer(4000, filler);
        return "CCCC" + spacer + weak + spacer + strong + spacer + "GGGG";
    };
    const GenomePair genomes = pair_of({sequence('A')}, {sequence('T')});
    const std::vector<Alignment> outer{{{}, 400, {{0, 0, 4}}}, {{}, 400, {{12'055, 12'055, 4}}}};
    EXPECT_EQ(filled(genomes, outer, {.rounds = 1}).size(), 3U);
    EXPECT_EQ(filled(genomes, outer).size(), 4U);
}

TEST(Inner, EndsAreSearchedOnlyOnRequestAndWithinTheSequences) {
    const std::vector<Alignment> outer{{{}, 0, {{10, 30, 10}}}, {{}, 0, {{50, 60, 10}}}};
    const Rectangle whole{{0, 70}, {0, 500}};
    const auto areas = [&](const InnerOptions& options) {
        std::vector<Rectangle> found;
        for (const InnerGap& gap : gaps_between(outer, whole, options)) found.push_back(gap.area);
        return found;
    };
    EXPECT_EQ(areas({}), (std::vector<Rectangle>{{{20, 50}, {40, 60}}}));
    EXPECT_EQ(areas({.rule = InnerRule::lastz, .beyond_ends = 20}),
              (std::vector<Rectangle>{{{0, 10}, {10, 30}}, {{20, 50}, {40, 60}}, {{60, 70}, {70, 90}}}));
}

TEST(Inner, NoPairIsAlignedTwiceAmongRepeatsOnAnyNumberOfThreads) {
    std::ptrdiff_t inner = 0;
    check_property(20, [&] {
        Random random = choose_random();
        const std::string unit = random_bases(200, random);
        std::array<std::string, 2> letters;
        for (int i = 0; i < 20; ++i) letters[i % 2] += mutated(unit, 0.1, 0, random);
        const GenomePair genomes = pair_of({letters[0]}, {letters[1]});
        std::set<Block> places;
        while (places.size() < 12)
            places.insert({200 * random.below(10) + 50, 200 * random.below(10) + 50, 60});
        std::vector<Alignment> outer;
        outer.reserve(places.size());
        for (const Block& block : places) outer.push_back({{}, 0, {block}});

        const std::vector<Alignment> all = filled(genomes, outer, {.beyond_ends = 500});
        std::set<Point> pairs;
        for (const Alignment& alignment : all) {
            REQUIRE(!alignment.inner ||
                    alignment.score ==
                        AlignmentScorer({}).score(alignment.blocks, *letters_of(alignment, genomes)));
            for (const Block& block : alignment.blocks) {
                for (Position k = 0; k < block.length; ++k)
                    REQUIRE(pairs.insert({block.target + k, block.query + k}).second);
            }
        }
        REQUIRE(std::ranges::is_sorted(all, target_order) &&
                all == filled(genomes, outer, {.beyond_ends = 500}, 5));
        inner += std::ranges::count_if(all, &Alignment::inner);
    });
    EXPECT_GT(inner, 100);
}

}  // namespace
}  // namespace orthoweave::test
