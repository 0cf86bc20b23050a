#include <gmock/gmock.h>

#include "formats/variants/rearrangement_table.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(RearrangementTable, HasTheColumnsOfSyriAndReadsBack) {
    const GenomePair genomes{genome_of({std::string(900, 'A')}, "t"),
                             genome_of({std::string(900, 'A')}, "q")};
    const Pairing minus{0, 0, Strand::reverse};
    const std::vector<LargeVariant> variants{
        {{minus, {0, 400}, {500, 800}}, LargeKind::syntenic},
        {{minus, {100, 200}, {700, 700}}, LargeKind::deletion, 0},
        {{minus, {500, 600}, {0, 100}}, LargeKind::inverted_duplication}};
    const ScratchFolder folder;
    OutputFile file(folder.path("table"));
    write_rearrangements(variants, genomes, file);
    file.commit();
    EXPECT_EQ(folder.read("table"),
              "t0\t1\t400\t-\treversed\tq0\t501\t800\tSYN1\t-\tSYN\t-\n"
              "t0\t101\t200\t-\treversed\tq0\t700\t700\tDEL2\tSYN1\tDEL\t-\n"
              "t0\t501\t600\t-\t-\tq0\t1\t100\tINVDP3\t-\tINVDP\tcopygain\n");
    const std::vector<RearrangementRow> rows = read_rearrangements(folder.path("table"));
    ASSERT_EQ(rows.size(), variants.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        EXPECT_EQ(rows[i], (RearrangementRow{variant_id(variants, i), variants[i].kind, "t0",
                                             variants[i].target, "q0", variants[i].query, Strand::reverse}));
    }
}

TEST(RearrangementTable, SkipsTheOtherRowsOfSyriAndRefusesOtherTables) {
    const ScratchFolder folder;
    EXPECT_THAT(read_rearrangements(folder.write("syri.out",
                                                 "a\t1\t9\t-\t-\t-\t-\t-\tNOTAL1\t-\tNOTAL\t-\r\n"
                                                 "a\t10\t90\t-\t-\tb\t20\t99\tINV2\t-\tINV\t-\r\n")),
                ElementsAre(RearrangementRow{
                    "INV2", LargeKind::inversion, "a", {9, 90}, "b", {19, 99}, Strand::reverse}));
    EXPECT_THAT(error_of([&] { read_rearrangements(folder.write("a.bed", "a\t1\t9\n")); }),
                HasSubstr("a.bed:1: a table of rearrangements has 12 columns"));
}

}  // namespace
}  // namespace orthoweave::test
