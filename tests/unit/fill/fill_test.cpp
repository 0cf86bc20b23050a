#include "lib/fill/fill.hpp"

#include <gmock/gmock.h>

#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "lib/fill/evidence.hpp"
#include "lib/fill/flank_extension.hpp"
#include "lib/fill/young_repeats.hpp"
#include "lib/gapped/tidy_gaps.hpp"
#include "lib/significance/gumbel.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

std::string lower(std::string letters) {
    std::ranges::transform(letters, letters.begin(), to_lower);
    return letters;
}

std::vector<Alignment> filled(const GenomePair& genomes, std::vector<Alignment> chains,
                              const FillOptions& options) {
    std::ranges::sort(chains, target_order);
    std::vector<Alignment> result;
    fill_chains(ChainScorer(genomes, hoxd70, GapCosts::standard(StandardGapCosts::loose)), {}, options, {},
                source_of(std::move(chains)), sink_into(result));
    return result;
}

Position pairs_within(const Alignment& chain, Interval target) {
    return Alignment{.blocks = clip_to_target(chain.blocks, target)}.aligned_pairs();
}

TEST(Fill, ChainsStayValidAndKeepTheirUnmaskedPairs) {
    check_property(40, [] {
        Random random = choose_random();
        const std::string target = blemished(random_bases(3000, random), 12, random);
        const std::string query = blemished(mutated(target, 0.2, 0.01, random), 12, random);
        const GenomePair genomes = pair_of({target}, {query, reverse_complement(query)});
        std::vector<Alignment> chains(choose(1, 6));
        for (std::size_t i = 0; i < chains.size(); ++i) {
            chains[i] = random_alignment(genomes, random);
            chains[i].remarks = {std::to_string(i)};
        }
        const bool only_fills = choose_bool();
        const FillOptions options{.cleans = !only_fills,
                                  .breakers = {.min_broken_score = 0},
                                  .min_score = 0,
                                  .min_gap = choose(1, 20),
                                  .max_gap = choose_from({30, 300, 50'000}),
                                  .finds_inversions = !only_fills};
        chains.push_back({{}, 0, {{0, 0, 20}}, false, nullptr, {std::to_string(chains.size())}});
        for (const Alignment& chain : filled(genomes, chains, options)) {
            Point done{-1, -1};
            for (const Block& block : chain.blocks) {
                REQUIRE(block.length > 0 && block.target >= done.target && block.query >= done.query &&
                        block.begin() != done);
                done = block.end();
            }
            REQUIRE(chain.begin().target >= 0 && chain.begin().query >= 0 &&
                    done.target <= std::ssize(target) && done.query <= std::ssize(query));
            if (!only_fills) continue;
            const SequencePair sequences = genomes.views(chain.pairing);
            for (const Block& block : chains[std::stoul(chain.remarks.id)].blocks) {
                const SpanLetters letters = letters_of({&block, 1}, sequences);
                for (Position i = 0; i < block.length; ++i) {
                    const std::vector<Block> pair{{block.target + i, block.query + i, 1}};
                    REQUIRE(is_lower(letters.target[i]) || is_lower(letters.query[i]) ||
                            clip_to_target(chain.blocks, pair[0].target_span()) == pair);
                }
            }
        }
    });
}

TEST(Fill, AnAncientRepeatIsAlignedButTwoYoungOnesAreNot) {
    Random random(1);
    const std::string family = random_bases(300, random);
    const auto young = [&] { return lower(mutated(family, 0.05, 0, random)); };
    std::string elsewhere;
    for (int i = 0; i < 60; ++i) elsewhere += young() + random_bases(100, random);
    const std::string left = random_bases(2000, random);
    const std::string right = random_bases(2000, random);
    const std::string ancient = lower(random_bases(400, random));
    const Alignment chain{{}, 0, {{0, 0, 2000}, {2700, 2700, 2000}}};
    const auto filled_at = [&](double change) {
        const auto copy = [&](const std::string& bases) { return mutated(bases, change, 0, random); };
        return filled(pair_of({left + ancient + young() + right, elsewhere},
                              {copy(left) + lower(copy(ancient)) + young() + copy(right), elsewhere}),
                      {chain}, {})
            .at(0);
    };
    const Alignment distant = filled_at(0.33);
    EXPECT_GT(pairs_within(distant, {2000, 2400}), 350);
    EXPECT_LT(pairs_within(distant, {2400, 2700}), 60);
    // Between close genomes the same copies may well be orthologs.
    EXPECT_GT(pairs_within(filled_at(0.05), {2400, 2700}), 280);
}

TEST(Fill, ALongGapIsFilledFromBothEnds) {
    Random random(2);
    const std::string left = random_bases(14'000, random);
    const std::string right = random_bases(14'000, random);
    const GenomePair genomes = pair_of(
        {left + random_bases(80'000, random) + right},
        {mutated(left, 0.25, 0, random) + random_bases(70'000, random) + mutated(right, 0.25, 0, random)});
    const Alignment chain = filled(genomes, {{{}, 0, {{0, 0, 1000}, {107'000, 97'000, 1000}}}}, {}).at(0);
    EXPECT_NEAR(static_cast<double>(chain.aligned_pairs()), 28'000, 100);
}

TEST(Evidence, TheQuickLambdaIsThatOfTheSimulation) {
    for (const double gc : {0.35, 0.5}) {
        const BaseShares shares = shares_at_gc(gc);
        EXPECT_NEAR(nats_per_score({}, {shares, shares}) / gapped_gumbel({}, shares, shares)->lambda, 1,
                    0.06);
    }
    EXPECT_EQ(nats_per_score({}, {{100, 1, 1, 1}, {100, 1, 1, 1}}), 0);
}

TEST(Evidence, AFlankExtendsIntoUnrelatedDnaNoMoreOftenThanItsLimitSays) {
    Random random(3);
    constexpr int trials = 2000;
    int extended = 0;
    for (int i = 0; i < trials; ++i) {
        const SpanLetters letters{{}, random_bases(300, random), random_bases(300, random)};
        extended += extend_flank(letters, {{0, 300}, {0, 300}}, Direction::right, 3).empty() ? 0 : 1;
    }
    EXPECT_GT(extended, 0);
    EXPECT_LT(extended, trials * std::exp(-3));
}

TEST(TidyGaps, EachGoesToTheLeftmostPlaceOfEqualScore) {
    check_property(500, [] {
        Random random = choose_random();
        const auto two_letters = [&](Position length) {
            std::string letters;
            while (std::ssize(letters) < length) letters += random.chance(0.8) ? 'A' : 'C';
            return letters;
        };
        const Position gap = choose(1, 4);
        const Point skip = choose_bool() ? Point{gap, 0} : Point{0, gap};
        const SpanLetters letters{{}, two_letters(12 + skip.target), two_letters(12 + skip.query)};
        const auto with_gap_at = [&](Position at) {
            return std::vector<Block>{{0, 0, at}, {at + skip.target, at + skip.query, 12 - at}};
        };
        const AlignmentScorer scorer({});
        std::vector<Block> blocks = with_gap_at(choose(1, 6));
        Position leftmost = 1;
        while (scorer.score(with_gap_at(leftmost), letters) != scorer.score(blocks, letters)) ++leftmost;
        move_gaps_left(blocks, letters, scorer.columns());
        REQUIRE(blocks == with_gap_at(leftmost));
    });
}

TEST(TidyGaps, NoneMovesOntoAnotherAlignment) {
    const SpanLetters letters{{}, std::string(22, 'A'), std::string(20, 'A')};
    const std::vector<Block> given{{0, 0, 10}, {12, 10, 10}};
    Walls walls;
    walls.add(std::array{Block{5, 3, 2}});
    std::vector<Block> blocks = given;
    move_gaps_left(blocks, letters, LetterScores({}), &walls);
    EXPECT_EQ(blocks, given);
}

}  // namespace
}  // namespace orthoweave::test
