#include "lib/variants/large.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/variants/rearrangement_table.hpp"
#include "lib/chain/chains.hpp"
#include "lib/core/letters.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A stretch of a query: a part of the target, which runs backwards if `from` is above `to`, or other
/// letters.
struct Part {
    Position from = 0;
    Position to = 0;
    RecordId record = 0;
    std::string letters{};
};
using Contig = std::vector<Part>;

Part novel(Position length) {
    Random random(99);
    return {.letters = random_bases(length, random)};
}

Part assembly_gap() { return {.letters = std::string(100, 'N')}; }

Records random_targets(const std::vector<Position>& lengths) {
    Random random(7);
    Records targets;
    for (const Position length : lengths) targets.push_back(random_bases(length, random));
    return targets;
}

/// Builds the query, and calls from the true alignment of each part.
Structure structure_of(const Records& targets, const std::vector<Contig>& contigs,
                       const variants::CallOptions& options = {}) {
    Records queries;
    std::vector<Alignment> alignments;
    for (const Contig& contig : contigs) {
        const auto record = static_cast<RecordId>(queries.size());
        std::string& query = queries.emplace_back();
        for (const Part& part : contig) {
            const Block block{std::min(part.from, part.to), std::ssize(query), std::abs(part.to - part.from)};
            const Strand strand = part.from < part.to ? Strand::forward : Strand::reverse;
            const std::string bases = targets[part.record].substr(block.target, block.length);
            query += part.letters + (strand == Strand::forward ? bases : reverse_complement(bases));
            if (block.length > 0)
                alignments.push_back({.pairing = {part.record, record, strand}, .blocks = {block}});
        }
    }
    const GenomePair genomes = pair_of(targets, queries);
    std::vector<Alignment> contenders;
    for (Alignment& alignment : alignments) {
        Block& block = alignment.blocks[0];
        block.query = genomes.on_query_strand(block.query_span(), alignment.pairing, "").begin;
        contenders.push_back(variants::contenders_of(alignment, genomes, options).at(0));
    }
    std::ranges::sort(contenders, score_order(genomes));
    const auto selection = variants::select_one_to_one(source_of(contenders), genomes, options, [](auto) {});
    return variants::call_large_variants(selection, genomes, options).structure;
}

/// Each variant with its place in the target, and then the number of junctions.
std::vector<std::string> events_of(const Records& targets, const std::vector<Contig>& contigs,
                                   const variants::CallOptions& options = {}) {
    const Structure structure = structure_of(targets, contigs, options);
    std::vector<std::string> events;
    for (const LargeVariant& v : structure.variants) {
        if (v.kind != LargeKind::syntenic)
            events.push_back(fmt::format("{} {}-{}", class_name(v.kind), v.target.begin, v.target.end));
    }
    if (!structure.junctions.empty())
        events.push_back(fmt::format("{} junctions", structure.junctions.size()));
    return events;
}

class LargeVariants : public testing::Test {
protected:
    const Records one = random_targets({20'000});
    const Records two = random_targets({20'000, 15'000});
};

TEST_F(LargeVariants, EachKindIsFound) {
    EXPECT_THAT(events_of(one, {{{0, 5000}, {6000, 5000}, {6000, 20'000}}}), ElementsAre("INV 5000-6000"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, {6000, 20'000}}}), ElementsAre("DEL 5000-6000"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, novel(300), {5000, 20'000}}}), ElementsAre("INS 5000-5000"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, novel(900), {6000, 20'000}}}), ElementsAre("HDR 5000-6000"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, {6000, 12'000}, {5000, 6000}, {12'000, 20'000}}}),
                ElementsAre("TRANS 5000-6000", "3 junctions"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, {6000, 12'000}, {6000, 5000}, {12'000, 20'000}}}),
                ElementsAre("INVTR 5000-6000", "3 junctions"));
    EXPECT_THAT(events_of(one, {{{0, 12'000}, {5000, 6000}, {12'000, 20'000}}}),
                ElementsAre("DUP 5000-6000"));
    EXPECT_THAT(events_of(one, {{{0, 12'000}, {6000, 5000}, {12'000, 20'000}}}),
                ElementsAre("INVDP 5000-6000"));
}

TEST_F(LargeVariants, ACopyMaySpanWhatOnlyTheTargetHas) {
    EXPECT_THAT(events_of(one, {{{0, 5500}, {8500, 15'000}, {5000, 5500}, {8500, 9000}, {15'000, 20'000}}}),
                ElementsAre("DUP 5000-9000", "DEL 5500-8500"));
}

TEST_F(LargeVariants, ATandemCopyIsFoundFromTheBasesAlone) {
    // The insertion starts in the middle of the unit, as an aligner may have it.
    const Part turned_unit{.letters = one[0].substr(5400, 600) + one[0].substr(5000, 400)};
    const Structure structure = structure_of(one, {{{0, 5400}, turned_unit, {5400, 20'000}}});
    ASSERT_EQ(structure.variants.size(), 2U);
    const LargeVariant& copy = structure.variants[1];
    EXPECT_EQ(copy.kind, LargeKind::duplication);
    EXPECT_FALSE(copy.copied_to);
    EXPECT_NEAR(copy.target.begin, 5000, 5);
    EXPECT_NEAR(copy.target.end, 6000, 5);
}

TEST_F(LargeVariants, KindsDoNotDependOnTheStrandOfAContig) {
    EXPECT_THAT(
        events_of(one,
                  {{{20'000, 12'000}, {6000, 5000}, {12'000, 9000}, {8000, 9000}, {8000, 6000}, {5000, 0}}}),
        ElementsAre("TRANS 5000-6000", "INV 8000-9000", "3 junctions"));
}

TEST_F(LargeVariants, AShortStretchBetweenTwoEventsIsInItsPlace) {
    EXPECT_THAT(events_of(one, {{{0, 5000}, {8000, 5000}, {8000, 8100}, {11'000, 8100}, {11'000, 20'000}}}),
                ElementsAre("INV 5000-8000", "INV 8100-11000"));
}

TEST_F(LargeVariants, AChanceMatchDoesNotSplitAnInversion) {
    EXPECT_THAT(events_of(one, {{{0, 5000}, {9000, 6020}, {6000, 6020}, {6000, 5000}, {9000, 20'000}}}),
                ElementsAre("INV 5000-9000"));
    EXPECT_THAT(
        events_of(
            one,
            {{{0, 5000}, {9000, 8600}, {5400, 5420}, {8580, 5420}, novel(20), {5400, 5000}, {9000, 20'000}}}),
        ElementsAre("INV 5000-9000"));
    EXPECT_THAT(events_of(one, {{{0, 5000}, {8580, 5000}, {8580, 8600}, {9000, 8600}, {9000, 20'000}}}),
                ElementsAre("INV 5000-8580", "INV 8600-9000"));
}

TEST_F(LargeVariants, InversionsMayNestAndBeLongerThanTheRest) {
    EXPECT_THAT(events_of(one, {{{0, 1000}, {19'000, 8500}, {8000, 8500}, {8000, 1000}, {19'000, 20'000}}}),
                ElementsAre("INV 1000-19000", "INV 8000-8500"));
}

TEST_F(LargeVariants, ChromosomesMayExchangeTheirArms) {
    EXPECT_THAT(events_of(two, {{{0, 16'000}, {12'000, 15'000, 1}}, {{0, 12'000, 1}, {16'000, 20'000}}}),
                ElementsAre("TRANS 16000-20000", "TRANS 12000-15000", "2 junctions"));
}

TEST_F(LargeVariants, TheTipOfOneChromosomeMayMoveOrBeCopiedToAnother) {
    EXPECT_THAT(events_of(two, {{{0, 20'000}}, {{0, 15'000, 1}, {0, 1000}}}), ElementsAre("DUP 0-1000"));
    EXPECT_THAT(events_of(two, {{{1000, 20'000}}, {{0, 15'000, 1}, {0, 1000}}}),
                ElementsAre("TRANS 0-1000", "1 junctions"));
}

TEST_F(LargeVariants, TheOriginOfACircleIsNone) {
    EXPECT_THAT(events_of(one, {{{7000, 20'000}, {0, 7000}}}), IsEmpty());
    EXPECT_THAT(events_of(one, {{{7000, 0}, {20'000, 7000}}}), IsEmpty());
    EXPECT_THAT(events_of(one, {{{7000, 20'000}, {0, 8000}}}), IsEmpty());  // the ends overlap
    EXPECT_THAT(events_of(one, {{{7000, 20'000}, {0, 2000}, {3000, 2000}, {3000, 7000}}}),
                ElementsAre("INV 2000-3000"));
}

TEST_F(LargeVariants, AssemblyGapsAreNoneUnlessScaffoldsAreTrusted) {
    EXPECT_THAT(events_of(one, {{{0, 5000}, assembly_gap(), {6000, 20'000}}}), IsEmpty());
    const Contig scaffold{{0, 5000}, assembly_gap(), {8000, 5000}, assembly_gap(), {8000, 20'000}};
    EXPECT_THAT(events_of(one, {scaffold}), IsEmpty());
    EXPECT_THAT(events_of(one, {scaffold}, {.trusts_scaffolds = true}), ElementsAre("INV 5000-8000"));
}

TEST_F(LargeVariants, AContigThatEndsWithinAnEventGivesOnlyAJunction) {
    EXPECT_THAT(
        events_of(one, {{{0, 5000}, {12'000, 9000}}, {{9000, 5000}, {12'000, 17'000}}, {{17'000, 20'000}}}),
        ElementsAre("2 junctions"));
}

TEST_F(LargeVariants, ACopyOfARepeatIsAnInsertion) {
    const Part repeat{1000, 1500};
    EXPECT_THAT(
        events_of(one, {{{0, 5000}, repeat, {5000, 9000}, repeat, {9000, 14'000}, repeat, {14'000, 20'000}}}),
        ElementsAre("INS 5000-5000", "INS 9000-9000", "INS 14000-14000"));
}

TEST_F(LargeVariants, ARepeatThatIsLooselyInvertedInPlaceIsNoInversion) {
    const Part repeat{5010, 5300};
    const auto with_margin = [&](Position margin) {
        return events_of(one, {{{0, 5000 - margin},
                                {5300, 5000},
                                {5300, 9000},
                                repeat,
                                {9000, 14'000},
                                repeat,
                                {14'000, 20'000}}});
    };
    EXPECT_THAT(with_margin(0), testing::Contains("INV 5000-5300"));
    EXPECT_THAT(with_margin(100), testing::Each(testing::Not(testing::StartsWith("INV"))));
}

TEST_F(LargeVariants, NoOrderOrStrandOfContigsIsARearrangement) {
    check_property(100, [&] {
        Random random = choose_random();
        std::vector<Part> parts;
        for (RecordId record = 0; record < two.size(); ++record) {
            for (Position at = 0, end = 0; at < std::ssize(two[record]); at = end) {
                end = std::min(at + 1 + random.below(6000), std::ssize(two[record]));
                parts.insert(parts.begin() + random.below(std::ssize(parts) + 1),
                             random.chance(0.5) ? Part{at, end, record} : Part{end, at, record});
            }
        }
        std::vector<Contig> scaffolds;
        for (const Part& part : parts) {
            if (scaffolds.empty() || random.chance(0.5)) {
                scaffolds.push_back({part});
            } else {
                scaffolds.back().insert(scaffolds.back().end(), {assembly_gap(), part});
            }
        }
        REQUIRE(events_of(two, scaffolds).empty());
    });
}

}  // namespace
}  // namespace orthoweave::test
