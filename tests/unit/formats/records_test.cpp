#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "formats/records.hpp"
#include "lib/core/letters.hpp"
#include "tests/unit/support/record_file.hpp"

namespace orthoweave::test {
namespace {

using testing::HasSubstr;

TEST_F(RecordFile, AStreamGivesBackItsHeaderSequencesAndAlignments) {
    check_property(30, [&] {
        Random random = choose_random();
        const GenomePair genomes = random_genomes(random, choose_from<Position>({100, 3'000'000}));
        std::vector<Alignment> alignments = random_alignments(genomes, choose(0, 4000), random);
        for (Alignment& alignment : alignments) alignment.inner = random.chance(0.5);
        const Header header{RecordKind::alignments,
                            "target",
                            {{"step", "3"}},
                            {{"x-drop", "910"}},
                            {"seed 'a b' c", "extend"}};
        REQUIRE(read_alignments(write("a.ows", {header, genomes}, alignments)) == alignments);
        REQUIRE(reader->header() == header);
        REQUIRE(letters_in(*reader->genomes().target) == letters_in(*genomes.target));
        REQUIRE(letters_in(*reader->genomes().query) == letters_in(*genomes.query));
    });
}

TEST_F(RecordFile, SegmentsSurviveTheStreamAndTheTable) {
    check_property(30, [&] {
        Random random = choose_random();
        const GenomePair genomes = random_genomes(random);
        const RecordKind kind = choose_from({RecordKind::hits, RecordKind::hsps});
        std::vector<Segment> segments;
        for (const Alignment& alignment : random_alignments(genomes, choose(0, 50), random)) {
            segments.push_back(
                {alignment.pairing, alignment.blocks[0], kind == RecordKind::hits ? 0 : alignment.score});
        }
        for (const std::string name : {"a.ows", "a.segments.gz"}) {
            open(write(name, {{kind}, genomes}, segments), kind, genomes);
            REQUIRE(read_all<Segment>([&] { return reader->read_segments(); }) == segments);
            REQUIRE(reader->header().kind == kind);
        }
    });
}

TEST_F(RecordFile, AxtSurvivesWithOrWithoutItsGenomes) {
    check_property(50, [&] {
        Random random = choose_random();
        const GenomePair genomes = random_genomes(random);
        const std::vector<Alignment> alignments = random_alignments(genomes, choose(1, 20), random);
        const std::string axt = write("a.axt", {{}, genomes}, alignments);
        REQUIRE(read_alignments(axt, genomes) == alignments);

        const auto carrying = read_alignments(axt);
        const auto streamed = read_alignments(write("a.ows", {{}, reader->genomes()}, carrying));
        const std::string again = write("b.axt", {{}, reader->genomes()}, streamed);
        REQUIRE(again.substr(again.find("\n0 ")) == axt.substr(axt.find("\n0 ")));
    });
}

TEST_F(RecordFile, WritesAMinusStrandAlignmentByEachFormatsRules) {
    const GenomePair genomes = pair_of({"TTACGTAAGGCC"}, {reverse_complement("GACGtGNCTTT")});
    const std::vector<Alignment> alignments{{{0, 0, Strand::reverse}, -7, {{2, 1, 4}, {8, 5, 3}}}};
    EXPECT_THAT(write("a.axt", {{}, genomes}, alignments),
                HasSubstr("\n0 t0 3 11 q0 2 8 - -7\nACGTAAGGC\nACGt--GNC\n\n"));
    EXPECT_EQ(write("a.paf", {{}, genomes}, alignments),
              "q0\t11\t3\t10\t-\tt0\t12\t2\t11\t6\t9\t255\tAS:i:-7\tNM:i:3\tcg:Z:4M2D3M\n");
}

TEST_F(RecordFile, PositionsNeedNotFit32Bits) {
    const auto alignments =
        read_alignments("0 t 8589934593 8589934594 q 4294967297 4294967298 - 5000000000\nAC\nAC\n");
    EXPECT_EQ(
        read_alignments(write("a.ows", {{}, reader->genomes()}, alignments)),
        (std::vector<Alignment>{{{0, 0, Strand::reverse}, 5'000'000'000, {{1LL << 33, 1LL << 32, 2}}}}));
}

TEST_F(RecordFile, AStreamCutOrChangedAtAnyByteIsAnError) {
    Random random(1);
    const GenomePair genomes = random_genomes(random, 100);
    const std::string stream = write("a.ows", {{}, genomes}, random_alignments(genomes, 5, random));
    ASSERT_EQ(error(stream), "");
    for (std::size_t at = 0; at < stream.size(); ++at) {
        EXPECT_THAT(error(stream.substr(0, at)), HasSubstr(at == 0 ? "no input at all" : "cut short")) << at;
        std::string changed = stream;
        changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
        EXPECT_NE(error(changed), "") << at;
    }
    EXPECT_THAT(error(stream + stream), HasSubstr("more after the end"));
    EXPECT_THAT(error(stream.substr(0, 8) + '\3' + stream.substr(9)), HasSubstr("version 3"));
}

TEST_F(RecordFile, OurTextCutAtAnyByteIsAnError) {
    Random random(2);
    const GenomePair genomes = random_genomes(random, 100);
    const std::string axt = write("a.axt", {{}, genomes}, random_alignments(genomes, 3, random));
    for (std::size_t at = 0; at + 1 < axt.size(); ++at) EXPECT_NE(error(axt.substr(0, at)), "") << at;
    EXPECT_EQ(read_alignments(axt + axt).size(), 6U);
    EXPECT_THAT(error(axt.substr(0, axt.rfind('#')) + axt), HasSubstr("cut short"));
}

TEST_F(RecordFile, SuppliedSequencesAreCheckedByNameLengthAndChecksum) {
    const GenomePair genomes = pair_of({"ACGTACGT"}, {"ACGTAC"});
    const std::vector<Alignment> alignments{{{}, 1, {{0, 0, 4}}}};
    const std::string stream = write("a.ows", {{}, genomes, false}, alignments);
    EXPECT_EQ(read_alignments(stream, genomes), alignments);
    EXPECT_THAT(error(stream, {genomes.query, genomes.query}), HasSubstr("'t0' is not in --target"));
    EXPECT_THAT(error(stream, pair_of({"ACGTACGT"}, {"ACGTA"})),
                HasSubstr("has 6 bases here but 5 in --query"));
    EXPECT_THAT(error(stream, pair_of({"ACGTACGA"}, {"ACGTAC"})), HasSubstr("other bases"));
}

TEST_F(RecordFile, TextErrorsNameTheLineAndTheCause) {
    const GenomePair genomes = pair_of({"ACGTACGT"}, {"ACGTAC"});
    EXPECT_THAT(error("t0 1 4 q0 1 4 + 9\nt0 6 9 q0 1 4 + 9\n", genomes),
                HasSubstr("in:2: end 9 is past the end of t0 (8 bases)"));
    EXPECT_THAT(error("t0 0 3 q0 1 4 + 9\n", genomes), HasSubstr("in:1: '0' is not a position"));
    EXPECT_THAT(error("t0 1 3 q0 1 4 + 9\n", genomes), HasSubstr("3 target bases and 4 query bases"));
    EXPECT_THAT(error("t9 1 4 q0 1 4 + 9\n", genomes), HasSubstr("'t9' is not in --target"));
    EXPECT_THAT(error("t0 1 4 q0 1 4 ? 9\n", genomes), HasSubstr("the strand is '?'"));
    EXPECT_THAT(error("0 t0 1 4 q0 1 4 + 9\nACGT\nAC-T\n", genomes), HasSubstr("in:3: the row has 3 bases"));
    EXPECT_THAT(error("0 t0 1 4 q0 1 4 + 9\nACGT\nACCT\n", genomes), HasSubstr("do not spell"));
    EXPECT_THAT(error(">t0\nACGT\n"), HasSubstr("found sequences"));
}

}  // namespace
}  // namespace orthoweave::test
