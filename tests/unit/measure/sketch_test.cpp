#include "lib/measure/sketch.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "lib/core/columns.hpp"
#include "lib/measure/arrangement.hpp"
#include "lib/measure/pooling.hpp"
#include "lib/measure/tally.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;

GenomePair named_pair(const std::vector<Position>& targets, const std::vector<Position>& queries) {
    const auto named = [](const std::vector<Position>& lengths) {
        auto genome = std::make_shared<Genome>(Genome::of_names());
        for (const Position length : lengths)
            genome->declare_record(fmt::format("s{}", genome->size()), length);
        return genome;
    };
    return {named(targets), named(queries)};
}

Sketch sketch_of(const std::vector<Alignment>& alignments, const GenomePair& genomes,
                 SketchLimits limits = {}) {
    Sketcher sketcher(limits);
    for (const Alignment& alignment : alignments) sketcher.add(alignment, genomes);
    return std::move(sketcher).finish(genomes);
}

TEST(Sketch, KeepsTheLongestWithinItsLimitsAndLosesNoPairOfThem) {
    check_property(100, [] {
        Random random = choose_random();
        const GenomePair genomes =
            pair_of({random_bases(900, random), random_bases(400, random)}, {random_bases(700, random)});
        std::vector<Alignment> alignments;
        for (auto count = choose(0, 60); count > 0; --count)
            alignments.push_back(random_alignment(genomes, random));
        const auto outlines = static_cast<std::size_t>(choose(1, 20));
        const SketchLimits limits{outlines, outlines + static_cast<std::size_t>(choose(0, 60))};
        const Sketch sketch = sketch_of(alignments, genomes, limits);

        std::vector<Position> longest;
        longest.reserve(alignments.size());
        for (const Alignment& alignment : alignments) longest.push_back(alignment.aligned_pairs());
        std::ranges::sort(longest, std::greater());
        longest.resize(std::min(longest.size(), outlines));
        std::vector<Position> kept;
        std::size_t pieces = 0;
        for (const Outline& outline : sketch.outlines) {
            Piece sum;
            for (const Piece& piece : outline.pieces)
                sum = {{}, sum.pairs + piece.pairs, sum.matches + piece.matches};
            kept.push_back(sum.pairs);
            pieces += outline.pieces.size();
            REQUIRE(std::ranges::any_of(alignments, [&](const Alignment& alignment) {
                return alignment.pairing == outline.pairing &&
                       alignment.target_span() == outline.target_span() &&
                       alignment.query_span() == outline.query_span() &&
                       count_columns(alignment, genomes).matches == sum.matches;
            }));
        }
        std::ranges::sort(kept, std::greater());
        REQUIRE(kept == longest && pieces <= limits.pieces && sketch.offered == std::ssize(alignments));
    });
}

TEST(Sketch, FavoursNoPlaceAmongAlignmentsOfOneLength) {
    std::vector<Alignment> alignments;
    for (Position at = 0; at < 100'000; at += 100) alignments.push_back({.blocks = {{at, at, 50}}});
    const Sketch sketch = sketch_of(alignments, named_pair({100'000}, {100'000}), {200, 200});
    const auto early = std::ranges::count_if(
        sketch.outlines, [](const Outline& it) { return it.target_span().begin < 50'000; });
    EXPECT_NEAR(early, 100, 25);
}

TEST(Sketch, SetsApartAMinusStrandOfUnknownLength) {
    const Sketch sketch = sketch_of({{.blocks = {{0, 10, 20}}}, {{0, 0, Strand::reverse}, 0, {{50, 5, 10}}}},
                                    named_pair({unknown_length}, {unknown_length}));
    ASSERT_EQ(sketch.query.size(), 2U);
    EXPECT_EQ(std::tuple(sketch.target[0].length, sketch.query[0].length, sketch.query[1].length),
              std::tuple(60, 30, 15));
    EXPECT_EQ(sketch.outlines[1].pairing, (Pairing{0, 1, Strand::forward}));
    EXPECT_TRUE(sketch.has_unturned_strands);
}

TEST(Arrangement, RestoresShuffledAndTurnedContigsDespiteWeakerCopies) {
    check_property(50, [] {
        Random random = choose_random();
        const auto count = static_cast<RecordId>(2 * choose(1, 10));
        Arrangement truth{std::vector<RecordId>(count), std::vector<bool>(count)};
        std::iota(truth.order.begin(), truth.order.end(), 0);
        for (RecordId i = 1; i < count; ++i) std::swap(truth.order[i], truth.order[random.below(i + 1)]);
        std::vector<Alignment> alignments;
        for (RecordId rank = 0; rank < count; ++rank) {
            const RecordId id = truth.order[rank];
            truth.turned[id] = random.below(2) == 1;
            const Strand strand = truth.turned[id] ? Strand::reverse : Strand::forward;
            alignments.push_back(
                {{2 * rank / count, id, strand}, 1000, {{1000 * Position{rank % (count / 2)}, 0, 1000}}});
            for (int copy = 0; copy < 3; ++copy)
                alignments.push_back({{0, id, opposite(strand)}, 10, {{100, 0, 600}}});
        }
        const Arrangement found = Arrangement::following_target(
            sketch_of(alignments, named_pair({20'000, 20'000}, std::vector<Position>(count, 1000))));
        REQUIRE(found.order == truth.order && found.turned == truth.turned);
    });
}

TEST(Ribbons, BridgeSmallGapsPastOtherAlignmentsButNoInversion) {
    std::vector<std::tuple<double, double, Position>> found;
    for (const Ribbon& ribbon : joined_ribbons({{0, 100, 0, 100, 1},
                                                {50, 70, 5000, 5020, 2},
                                                {110, 200, 105, 195, 4},
                                                {900, 1000, 195, 295, 8},
                                                {1000, 1050, 295, 245, 16},
                                                {1050, 1060, 240, 230, 32}},
                                               10))
        found.emplace_back(ribbon.target_end, ribbon.query_end, ribbon.pairs);
    EXPECT_THAT(found, ElementsAre(std::tuple(200, 195, 5), std::tuple(70, 5020, 2), std::tuple(1000, 295, 8),
                                   std::tuple(1060, 230, 48)));
}

TEST(Pooling, KeepsEveryCoveredBaseWithinTheLimit) {
    check_property(100, [] {
        std::vector<IntervalSet> sets(2);
        for (IntervalSet& set : sets) {
            for (Position at = 0, left = choose(0, 50); left > 0; --left) {
                at += choose(1, 300);
                set.push_back({at, at + choose(1, 300)});
                at = set.back().end;
            }
        }
        const auto limit = static_cast<std::size_t>(choose(2, 120));
        const auto pools = pooled(sets, limit);
        const std::size_t count = pools[0].size() + pools[1].size();
        REQUIRE(count <= limit &&
                (sets[0].size() + sets[1].size() > limit || count == sets[0].size() + sets[1].size()));
        for (const std::size_t i : {0, 1}) {
            Position covered = 0;
            for (const PooledSpan& pool : pools[i]) {
                REQUIRE(pool.covered == total_length(overlapping(sets[i], pool.span)));
                covered += pool.covered;
            }
            REQUIRE(covered == total_length(sets[i]));
        }
    });
}

TEST(Pooling, GivesEachLocusItsExonsBeforeAnySecondTranscript) {
    const std::vector<Gene> genes{{"c", "long", Strand::forward, {{0, 10}, {900, 1000}}},
                                  {"c", "isoform", Strand::forward, {{0, 10}, {800, 900}}},
                                  {"c", "small", Strand::forward, {{2000, 2010}, {2020, 2030}}}};
    EXPECT_THAT(with_room_for_exons(genes, 5), ElementsAre(true, false, true));
    EXPECT_THAT(with_room_for_exons(genes, 6), ElementsAre(true, true, true));
}

TEST(Tally, LeavesAmbiguousPairsOutOfTheIdentity) {
    Tally tally;
    tally.add({.blocks = {{0, 0, 8}}}, pair_of({"ACNNGTAR"}, {"acNAGTCA"}));
    EXPECT_EQ(std::tuple(tally.all.pairs, tally.compared, tally.matches), std::tuple(8, 5, 4));
}

}  // namespace
}  // namespace orthoweave::test
