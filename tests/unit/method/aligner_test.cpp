#include <gmock/gmock.h>

#include "lib/core/letters.hpp"
#include "lib/method/aligner.hpp"
#include "lib/method/shards.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

std::vector<Alignment> aligned(const Target& target, const SharedGenome& query) {
    std::vector<Alignment> alignments;
    Aligner(target).align(query, sink_into(alignments));
    return alignments;
}

std::vector<Alignment> by_stages(const GenomePair& pair, const Parameters& parameters) {
    std::vector<Segment> hits;
    std::vector<Segment> hsps;
    std::vector<Alignment> alignments;
    find_hits(pair, parameters.seed, parameters.hsp_goal(), {}, sink_into(hits));
    extend_hits(pair, parameters.scoring, parameters.extend, {}, source_of(hits), sink_into(hsps));
    align_hsps(pair, parameters.scoring, parameters.gapped, {}, source_of(hsps), sink_into(alignments));
    return alignments;
}

TEST(Aligner, OneTargetGivesEachQueryWhatTheStagesGive) {
    Random random(3);
    std::string satellite;
    for (const std::string unit = random_bases(30, random); satellite.size() < 9000;)
        satellite += mutated(unit, 0.02, 0, random);
    const std::string unique = random_bases(9000, random);
    const SharedGenome genome = genome_of({unique + satellite});
    const Target target(genome, {});
    // The second query makes thinning leave words of the target out, and the third needs those words.
    for (const std::string& letters :
         {unique.substr(0, 3000), unique.substr(4000) + satellite, satellite.substr(0, 200)}) {
        const SharedGenome query = genome_of({mutated(letters, 0.1, 0.01, random)});
        const std::vector<Alignment> expected = by_stages({genome, query}, {});
        ASSERT_FALSE(expected.empty());
        EXPECT_EQ(aligned(target, query), expected);
    }
}

TEST(Aligner, AWindowKeepsToItsAreaItsStrandAndItsObstacles) {
    Random random(4);
    std::string letters = random_bases(3000, random);
    const std::string other_strand = genome_of({letters})->view(0, Strand::reverse).letters();
    std::transform(letters.begin() + 2000, letters.end(), letters.begin() + 2000, to_lower);
    const Target target(genome_of({letters}), {});
    const SharedGenome query = genome_of({other_strand});
    const auto blocks_in = [&](const Window& window) {
        std::vector<Block> blocks;
        Aligner(target).align_within(*query, {&window, 1}, [&](std::span<const Alignment> found) {
            for (const Alignment& alignment : found) {
                EXPECT_EQ(alignment.pairing, window.pairing);
                blocks.insert(blocks.end(), alignment.blocks.begin(), alignment.blocks.end());
            }
        });
        return blocks;
    };
    const Pairing minus{0, 0, Strand::reverse};
    const Alignment known{minus, 0, {{0, 0, 3000}}};
    using testing::ElementsAre;
    EXPECT_THAT(blocks_in({minus, {{100, 900}, {300, 1500}}}), ElementsAre(Block{300, 300, 600}));
    EXPECT_THAT(blocks_in({{}, {{100, 900}, {0, 3000}}}), ElementsAre());
    EXPECT_THAT(blocks_in({minus, {{100, 900}, {300, 1500}}, {&known}}), ElementsAre());
    EXPECT_THAT(blocks_in({minus, {{2100, 2900}, {0, 3000}}}), ElementsAre());
    EXPECT_THAT(blocks_in({minus, {{2100, 2900}, {0, 3000}}, {}, true}), ElementsAre(Block{2100, 2100, 800}));
}

TEST(Library, HitsWithNoGoalServeAnyScores) {
    Random random(5);
    const std::string letters = random_bases(300'000, random);
    std::string pieces;
    for (std::size_t at = 0; at < 100'000; at += 1000)
        pieces += letters.substr(at, 19) + random_bases(2981, random);
    const GenomePair pair = pair_of({letters}, {pieces});
    const SeedOptions seeds{.pattern = SeedPattern("match10"), .transitions = 0};
    const ExtendOptions weak{.min_score = 1750, .entropy = Entropy::off};
    const auto hsps_after = [&](const SeedOptions& options, const HspGoal& goal) {
        return extend_as_found(pair, {}, weak, 1, [&](const Sink<Segment>& extend) {
            find_hits(pair, options, goal, {}, extend);
        });
    };
    SeedOptions exhaustive = seeds;
    exhaustive.exhaustive = true;
    const std::vector<Segment> all = hsps_after(exhaustive, {});
    EXPECT_EQ(hsps_after(seeds, {.affordable_share = 0.0005}), all);
    EXPECT_LT(hsps_after(seeds, {.matrix = hoxd70, .affordable_share = 0.0005}).size(), all.size());
}

TEST(Library, AnEmptyBatchDoesNotEndASource) {
    const std::vector<std::vector<int>> batches{{}, {1, 2}, {}, {}, {3}, {4}};
    const auto source = [&] {
        return Source<int>([&, next = std::size_t{0}]() mutable {
            return next < batches.size() ? std::optional(batches[next++]) : std::nullopt;
        });
    };
    EXPECT_THAT(read_all(source()), testing::ElementsAre(1, 2, 3, 4));
    EXPECT_THAT(read_all(filtered(source(), [](int n) { return n != 3; })), testing::ElementsAre(1, 2, 4));
}

TEST(Shards, AddUpToAWholeSearch) {
    ShardSet shards(Shard{0, 4});
    shards.add(ShardSet("3/4"));
    EXPECT_EQ(shards.text(), "1,3/4");
    EXPECT_EQ(shards.missing(), "shards 2, 4 of 4");
    EXPECT_THAT(error_of([&] { shards.add(ShardSet("1/5")); }), testing::HasSubstr("in 5 shards"));
    shards.add(ShardSet("2,4/4"));
    EXPECT_EQ(shards.text(), "");
}

}  // namespace
}  // namespace orthoweave::test
