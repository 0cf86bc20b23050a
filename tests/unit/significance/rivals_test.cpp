#include "lib/significance/rivals.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "formats/text/sam_roles.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;

constexpr Position query_length = 10'000;

GenomePair named_genomes() {
    const auto genome = std::make_shared<Genome>(Genome::of_names());
    for (const char* name : {"a", "b"}) genome->declare_record(name, query_length);
    return {genome, genome};
}

/// Without gaps, over a span of the query's forward strand.
Alignment over(Interval span, Position mismatches, Strand strand = Strand::forward, RecordId query = 0) {
    return {.pairing = {0, query, strand},
            .score = span.length() - 2 * mismatches,
            .blocks = {{0, on_strand(span, strand, query_length).begin, span.length()}},
            .remarks = {.matches = span.length() - mismatches}};
}

std::vector<Mapping> mappings_of(const std::vector<Alignment>& alignments) {
    RivalTable table;
    for (const Alignment& alignment : alignments) table.add(alignment, named_genomes());
    return table.mappings();
}

constexpr Mapping sure{best_mapping_quality, false};
constexpr Mapping unsure{0, false};
constexpr Mapping secondary{0, true};

TEST(Rivals, AreThoseOfTheSameQueryBasesOnEitherStrand) {
    EXPECT_THAT(mappings_of({over({0, 1000}, 10), over({0, 1000}, 10, Strand::reverse)}),
                ElementsAre(unsure, secondary));
    EXPECT_THAT(mappings_of({over({0, 1000}, 100), over({0, 1000}, 10)}), ElementsAre(secondary, sure));
    EXPECT_THAT(
        mappings_of({over({0, 1000}, 10), over({900, 2000}, 10), over({0, 1000}, 10, Strand::forward, 1)}),
        ElementsAre(sure, sure, sure));
}

TEST(Rivals, InPiecesStillCount) {
    EXPECT_THAT(mappings_of({over({0, 1000}, 50), over({0, 500}, 5), over({500, 1000}, 5)}),
                ElementsAre(unsure, secondary, secondary));
}

TEST(Rivals, MayFillALongGap) {
    Alignment gapped = over({0, 4000}, 0);
    gapped.blocks = {{0, 0, 2000}, {2000, 3000, 2000}};
    EXPECT_THAT(mappings_of({gapped, over({2000, 3000}, 0, Strand::reverse)}), ElementsAre(sure, sure));
}

TEST(Rivals, IncludeChance) {
    Alignment weak = over({0, 40}, 0);
    weak.remarks.evalue = 0.009;
    EXPECT_THAT(mappings_of({weak}), ElementsAre(Mapping{20, false}));
}

TEST(Rivals, MayHaveBeenMissedWhereSeedsAreFew) {
    EXPECT_THAT(mappings_of({over({0, 100}, 26), over({1000, 6000}, 1300)}),
                ElementsAre(Mapping{14, false}, sure));
}

TEST(Rivals, AgreeWithABaseByBaseCount) {
    check_property(200, [] {
        std::vector<Alignment> all(choose(1, 8));
        for (Alignment& one : all) {
            const Position begin = choose(0, 200);
            const Position length = choose(110, 200);
            one = over({begin, begin + length}, choose(0, length / 10));
        }
        const auto mismatches = [](const Alignment& one) {
            return static_cast<double>(one.aligned_pairs() - one.score) / 2;
        };
        const std::vector<Mapping> mappings = mappings_of(all);
        for (std::size_t i = 0; i < all.size(); ++i) {
            double of_rivals = 0;
            Position lost = 0;
            for (Position at = all[i].begin().query; at < all[i].end().query; ++at) {
                double closest = 0.75;
                bool is_lost = false;
                for (std::size_t j = 0; j < all.size(); ++j) {
                    if (j == i || !all[j].query_span().contains(at)) continue;
                    closest =
                        std::min(closest, mismatches(all[j]) / static_cast<double>(all[j].aligned_pairs()));
                    is_lost |=
                        !mappings[j].secondary && std::pair(all[j].score, i) > std::pair(all[i].score, j);
                }
                of_rivals += closest;
                lost += is_lost ? 1 : 0;
            }
            const double lead = std::max(0.0, std::sqrt(of_rivals) - std::sqrt(mismatches(all[i])));
            const double quality =
                mappings[i].secondary ? 0 : std::min(60.0, 20 * lead * lead / std::log(10.0));
            REQUIRE(mappings[i].secondary == (2 * lost > all[i].aligned_pairs()));
            REQUIRE(std::abs(mappings[i].quality - quality) <= 1);
        }
    });
}

TEST(SamRoles, GiveEachQueryOnePrimaryLine) {
    const SamRoles roles({{0, 500, 10, false, "weak;"},
                          {0, 0, 30, true},
                          {0, 0, 90, false, "best;"},
                          {0, 300, 20, false, "middle;"},
                          {2, 0, 5, true},
                          {2, 0, 6, true}});
    std::vector<int> flags;
    std::vector<std::string> tags;
    for (std::size_t line = 0; line < 6; ++line) {
        flags.push_back(roles.flag(line));
        tags.push_back(roles.sa_tag(line));
    }
    EXPECT_THAT(flags, ElementsAre(2048, 256, 0, 2048, 256, 0));
    EXPECT_THAT(tags,
                ElementsAre("\tSA:Z:best;middle;", "", "\tSA:Z:middle;weak;", "\tSA:Z:best;weak;", "", ""));
}

TEST(SamRoles, ListOnlyThePrimaryAndTheNearestOfManyParts) {
    std::vector<SamRoles::Line> lines(100);
    for (int i = 0; i < 100; ++i) lines[i] = {0, i, i == 50 ? 9 : 1, false, std::to_string(i) + ';'};
    const SamRoles roles(lines);
    const auto listing = [](std::initializer_list<Interval> runs) {
        std::string tag = "\tSA:Z:50;";
        for (const Interval run : runs) {
            for (Position i = run.begin; i < run.end; ++i) tag += std::to_string(i) + ';';
        }
        return tag;
    };
    EXPECT_EQ(roles.sa_tag(0), listing({{1, 21}}));
    EXPECT_EQ(roles.sa_tag(30), listing({{20, 30}, {31, 41}}));
    EXPECT_EQ(roles.sa_tag(99), listing({{79, 99}}));
}

}  // namespace
}  // namespace orthoweave::test
