#include <gtest/gtest.h>

#include <set>

#include "lib/core/clip.hpp"
#include "lib/core/depth.hpp"
#include "lib/core/nearest_name.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

Interval choose_span(Position length) {
    const Position begin = choose(0, length);
    return {begin, choose(begin, length)};
}

std::set<Point> aligned_points(std::span<const Block> blocks) {
    std::set<Point> points;
    for (const Block& block : blocks) {
        for (Position i = 0; i < block.length; ++i) points.insert({block.target + i, block.query + i});
    }
    return points;
}

TEST(Clipped, HasJustThePairsInTheWindowAndTheirScore) {
    check_property(200, [] {
        Random random = choose_random();
        const GenomePair genomes = pair_of({random_bases(300, random)}, {random_bases(300, random)});
        const AlignmentScorer scorer{Scoring{}};
        Alignment whole = random_alignment(genomes, random);
        whole.score = scorer.score(whole.blocks, *letters_of(whole, genomes));
        const Rectangle window{choose_span(300),
                               choose_bool() ? choose_span(300) : Interval{0, max_position}};
        std::set<Point> expected = aligned_points(whole.blocks);
        std::erase_if(expected, [&](Point at) {
            return !window.target.contains(at.target) || !window.query.contains(at.query);
        });
        const std::optional<Alignment> part = clipped(whole, window, scorer, genomes);
        REQUIRE(part.has_value() != expected.empty());
        if (!part) return;
        REQUIRE(aligned_points(part->blocks) == expected);
        REQUIRE(part->score ==
                scorer.score(part->blocks, letters_of(part->blocks, genomes.views(part->pairing))));
    });
}

TEST(CoveredAtLeast, EqualsACountForEachBase) {
    check_property(200, [] {
        std::vector<Interval> spans(choose(0, 15));
        for (Interval& span : spans) span = choose_span(60);
        const Position depth = choose(1, 5);
        IntervalSet expected;
        for (Position base = 0; base < 60; ++base) {
            if (std::ranges::count_if(spans, [&](Interval span) { return span.contains(base); }) >= depth)
                append_interval(expected, {base, base + 1});
        }
        REQUIRE(covered_at_least(spans, depth) == expected);
    });
}

TEST(NearestName, KnowsHowGenomesNameTheirSequences) {
    const std::vector<std::string_view> names{"X",           "chr11",     "chr1",       "hg38.chr2",
                                              "NC_000913.3", "NC_000914", "scaffold_17"};
    for (const auto& [typed, meant] :
         std::vector<std::pair<std::string_view, std::string_view>>{{"1", "chr1"},
                                                                    {"CHR11", "chr11"},
                                                                    {"chr2", "hg38.chr2"},
                                                                    {"chrX", "X"},
                                                                    {"NC_000913", "NC_000913.3"},
                                                                    {"scafold17", "scaffold_17"}})
        EXPECT_EQ(nearest_name(typed, names), meant);
}

}  // namespace
}  // namespace orthoweave::test
