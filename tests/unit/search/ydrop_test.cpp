#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "tests/unit/search/naive_ydrop.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

Scoring choose_scoring() {
    Scoring scoring{.matrix = choose_matrix()};
    const Score match = scoring.matrix[1][1];
    scoring.gap_open = match * choose(0, 5);
    scoring.gap_extend = std::max<Score>(1, match * choose(1, 15) / 10);
    if (choose(0, 4) == 0) {  // too large for 16 bits
        for (auto& row : scoring.matrix) {
            for (Score& score : row) score *= 1000;
        }
        scoring.gap_open *= 1000;
        scoring.gap_extend *= 1000;
    }
    return scoring;
}

/// Related sequences, extended from a vertex that is on their path or beside it.
void check_against_naive(Position max_length, bool with_walls, bool with_drop) {
    Random random = choose_random();
    const std::string before = random_bases(choose(0, max_length), random);
    const std::string after = random_bases(choose(0, max_length), random);
    const double divergence = choose_from({0.0, 0.03, 0.1, 0.3, 0.75});
    const std::string query_before = mutated(before, divergence, divergence / 6, random);
    const std::string query = blemished(query_before + mutated(after, divergence, divergence / 6, random),
                                        static_cast<int>(choose(0, 2)), random);
    const Strand strand = choose_from({Strand::forward, Strand::reverse});
    const GenomePair genomes =
        pair_of({before + after}, {strand == Strand::forward ? query : reverse_complement(query)});
    const SequencePair pair = genomes.views({0, 0, strand});
    ExtensionTask task{pair,
                       {std::max<Position>(0, std::ssize(before) - choose(0, 3)), std::ssize(query_before)},
                       choose_from({Direction::left, Direction::right}),
                       pair.whole()};
    if (choose(0, 3) == 0) {
        task.bounds = {{choose(0, task.origin.target), choose(task.origin.target, pair.target.length())},
                       {choose(0, task.origin.query), choose(task.origin.query, pair.query.length())}};
    }

    Walls walls;
    std::set<Point> wall_vertices;
    for (int i = 0; with_walls && i < 6 && !query.empty() && pair.target.length() > 0; ++i) {
        const std::vector<Block> path = random_alignment(genomes, random).blocks;
        walls.add(path);
        if (i < 5) wall_vertices.merge(vertices_of(path));
    }
    task.walls = &walls;
    task.wall_count = with_walls ? 5 : 0;

    const Scoring scoring = choose_scoring();
    const Score y_drop = with_drop ? scoring.matrix[1][1] * choose(0, 120) : max_threshold;
    const GappedExtension expected =
        naive_extension(task, wall_vertices, scoring, with_drop ? std::optional(y_drop) : std::nullopt);
    const auto budget = choose_from<std::size_t>({0, 3000, YDropExtender::default_trace_budget});
    at_each_simd_level([&] {
        const GappedExtension found = YDropExtender(scoring, y_drop, budget).extend(task);
        REQUIRE(found.score == expected.score);
        REQUIRE(found.blocks == expected.blocks);
    });
}

TEST(YDrop, EqualsFullDynamicProgrammingWhenTheDropIsTooLargeToMatter) {
    check_property(300, [] { check_against_naive(200, false, false); });
}

TEST(YDrop, EqualsTheNaiveVersionWithADrop) {
    check_property(300, [] { check_against_naive(300, false, true); });
}

TEST(YDrop, EqualsTheNaiveVersionAmongWalls) {
    check_property(400, [] { check_against_naive(150, true, choose_bool()); });
}

TEST(YDrop, EqualsTheNaiveVersionOverLongStretches) {
    check_property(12, [] { check_against_naive(1800, choose_bool(), true); });
}

TEST(YDrop, SixteenBitsEqualFullDynamicProgrammingOnShortPairs) {
    check_property(100, [] {
        Random random = choose_random();
        const std::string bases = random_bases(choose(0, 90), random);
        const GenomePair genomes = pair_of({bases}, {mutated(bases, 0.3, 0.05, random)});
        const ExtensionTask task{genomes.views({}), {}, Direction::right, genomes.views({}).whole()};
        const GappedExtension expected = naive_extension(task, {}, {}, std::nullopt);
        at_each_simd_level(
            [&] { REQUIRE(YDropExtender({}, 25'000).extend(task).blocks == expected.blocks); });
    });
}

TEST(YDrop, GlidingKeepsTheOptimumOfCloseRelatives) {
    check_property(30, [] {
        Random random = choose_random();
        const std::string bases = random_bases(700, random);
        const GenomePair genomes = pair_of({bases}, {mutated(bases, 0.03, 0.005, random)});
        const ExtensionTask task{genomes.views({}), {}, Direction::right, genomes.views({}).whole()};
        REQUIRE(YDropExtender({}, 9400).extend(task).score ==
                naive_extension(task, {}, {}, std::nullopt).score);
    });
}

TEST(YDrop, ATightTraceBudgetCutsNothing) {
    Random random(3);
    const std::string bases = random_bases(200'000, random);
    const GenomePair genomes = pair_of({bases}, {mutated(bases, 0.15, 0.01, random)});
    const ExtensionTask task{genomes.views({}), {}, Direction::right, genomes.views({}).whole()};
    const GappedExtension found = YDropExtender({}, 9400, 1 << 16).extend(task);
    EXPECT_GT(found.blocks.back().end().target, 199'900);
    EXPECT_TRUE(found.blocks == YDropExtender({}, 9400).extend(task).blocks);
}

TEST(Walls, KnowEachVertexOfTheirPaths) {
    const std::vector<Block> path{{5, 1000, 2100}, {4200, 3100, 3}, {4203, 5300, 1}, {4210, 5310, 900}};
    Walls walls;
    walls.add(path);
    const std::set<Point> vertices = vertices_of(path);
    for (const Point& vertex : vertices) {
        for (const Point& near :
             {vertex, Point{vertex.target + 1, vertex.query}, Point{vertex.target, vertex.query - 1}}) {
            ASSERT_EQ(walls.passes_through(near), vertices.contains(near));
        }
    }
}

}  // namespace
}  // namespace orthoweave::test
