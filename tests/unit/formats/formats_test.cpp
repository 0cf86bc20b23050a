#include "lib/core/letters.hpp"
#include "tests/unit/support/record_file.hpp"

namespace orthoweave::test {
namespace {

using testing::HasSubstr;
using Formats = RecordFile;

std::vector<Alignment> unscored(std::vector<Alignment> alignments) {
    for (Alignment& alignment : alignments) alignment.score = 0;
    return alignments;
}

TEST_F(Formats, EachGivesBackWhatWasWritten) {
    check_property(40, [&] {
        Random random = choose_random();
        const GenomePair genomes = random_genomes(random);
        const std::vector<Alignment> alignments = random_alignments(genomes, choose(1, 12), random);
        for (const auto& [name, variant] : std::vector<std::array<std::string, 2>>{{"a.axt", "+"},
                                                                                   {"a.maf", ""},
                                                                                   {"a.maf", "-"},
                                                                                   {"a.maf.xz", "+"},
                                                                                   {"a.paf", ""},
                                                                                   {"a.paf", ":cs"},
                                                                                   {"a.paf", ":wfmash"},
                                                                                   {"a.lav", ""},
                                                                                   {"a.chain", ""},
                                                                                   {"a.sam", ""},
                                                                                   {"a.sam", "-"},
                                                                                   {"a.bam", ""}}) {
            const std::string prefix = choose_bool() ? "hg38." : "";
            REQUIRE(
                read_alignments(write(name, {.genomes = genomes, .variant = variant, .target_prefix = prefix},
                                      alignments),
                                genomes) == alignments);
        }
        const auto from_psl = read_alignments(write("a.psl", {{}, genomes}, alignments), genomes);
        REQUIRE(unscored(from_psl) == unscored(alignments));
        REQUIRE(from_psl[0].score ==
                AlignmentScorer({}).score(alignments[0].blocks, *letters_of(alignments[0], genomes)));
    });
}

TEST_F(Formats, WhatAFormatStatesSurvivesWithoutTheSequences) {
    check_property(30, [&] {
        Random random = choose_random();
        const GenomePair genomes =
            pair_of({random_bases(200, random), random_bases(90, random)}, {random_bases(150, random)});
        const std::vector<Alignment> alignments = random_alignments(genomes, choose(1, 12), random);
        for (const std::string name : {"a.maf", "a.paf", "a.psl", "a.chain"}) {
            const WriteRequest request{.genomes = genomes, .variant = name == "a.maf" ? "-" : ""};
            const std::string text = write(name, request, alignments);
            const auto read = read_alignments(text);
            const auto streamed = read_alignments(write("a.ows", {{}, reader->genomes()}, read));
            REQUIRE(write(name, {.genomes = reader->genomes(), .variant = request.variant}, streamed) ==
                    text);
        }
    });
}

TEST_F(Formats, AMinusStrandAlignmentFollowsEachFormatsRules) {
    const GenomePair genomes = pair_of({"TTACGTAAGGCC"}, {reverse_complement("GACGtGACTTT")});
    const std::vector<Alignment> alignments{{{0, 0, Strand::reverse}, 70, {{2, 1, 4}, {8, 5, 3}}}};
    const auto text = [&](const std::string& name, const std::string& variant = "") {
        return write(name, {.genomes = genomes, .variant = variant}, alignments);
    };
    EXPECT_EQ(text("a.maf", "-"), "a score=70\ns t0 2 9 + 12 ACGTAAGGC\ns q0 1 7 - 11 ACGt--GAC\n\n");
    EXPECT_THAT(text("a.paf", ":cs"), HasSubstr("\tcs:Z::4-aa:1*ga:1\n"));
    EXPECT_EQ(text("a.psl"),
              "6\t1\t0\t0\t0\t0\t1\t2\t-\tq0\t11\t3\t10\tt0\t12\t2\t11\t2\t4,3,\t1,5,\t2,8,\n");
    EXPECT_EQ(text("a.chain"), "chain 70 t0 12 + 2 11 q0 11 - 1 8 1\n4\t2\t0\n3\n\n");
    EXPECT_EQ(text("a.sam", "-"), "q0\t16\tt0\t3\t255\t1H4M2D3M3H\t*\t0\t0\tACGTGAC\t*\tAS:i:70\tNM:i:3\n");
    EXPECT_EQ(text("a.bed"), "t0\t2\t11\tq0\t857\t-\t2\t11\t0\t2\t4,3,\t0,6,\n");
    EXPECT_EQ(text("a.cigar"), "cigar: q0 10 3 - t0 2 11 + 70 M 4 D 2 M 3\n");
    EXPECT_THAT(text("a.segments"), HasSubstr("t0\t3\t6\tq0\t2\t5\t-\t382\nt0\t9\t11\tq0\t6\t8\t-\t169\n"));
}

TEST_F(Formats, IntronsAndTheGenesStrandSurvive) {
    const std::string paf =
        "c\t20\t0\t20\t-\tg\t900\t100\t422\t20\t22\t255\tAS:i:5\tNM:i:2\tts:A:-\tcg:Z:10M2D300N10M\n";
    const auto alignments = read_alignments(paf);
    EXPECT_EQ(write("a.paf", {{}, reader->genomes()}, alignments), paf);
    EXPECT_EQ(
        read_alignments(write("a.ows", {{.kind = RecordKind::alignments}, reader->genomes()}, alignments))
            .front()
            .remarks,
        alignments.front().remarks);
    EXPECT_THAT(write("a.bed", {{}, reader->genomes()}, alignments),
                HasSubstr("\t+\t100\t422\t0\t2\t12,10,\t0,312,\n"));
}

TEST_F(Formats, AMinusFirstRowIsTurnedRound) {
    const auto alignments = read_alignments("a score=9\ns t 1 4 - 10 AC-GG\ns q 0 5 + 7 ACTGG\n");
    EXPECT_EQ(write("a.maf", {.genomes = reader->genomes(), .variant = "-"}, alignments),
              "a score=9\ns t 5 4 + 10 CC-GT\ns q 2 5 -  7 CCAGT\n\n");
}

TEST_F(Formats, AMafOfManySpeciesGivesTheChosenPair) {
    const std::string maf =
        "a score=1\ns hg.1 0 3 + 9 A-CG\ns mm.2 0 4 + 9 ATCG\ns rn.3 1 2 - 9 --CG\na\ns hg.1 4 1 + 9 A\ns "
        "cf.4 0 1 + 9 A\n";
    EXPECT_THAT(error(maf), HasSubstr("--species A,B from cf, hg, mm, rn"));
    species = {"hg", "rn"};
    EXPECT_EQ(read_alignments(maf), (std::vector<Alignment>{{{0, 0, Strand::reverse}, 200, {{1, 1, 2}}}}));
    species = {"hg", "dog"};
    EXPECT_THAT(error(maf), HasSubstr("names 'dog', but the MAF has only cf, hg, mm, rn"));
}

TEST_F(Formats, ALavRangeCountsFromItsOwnEnds) {
    const std::string lav =
        "#:lav\ns {\n\"t.fa\" 3 9 0 1\n\"q.fa-\" 2 8 1 1\n}\nh {\n\">t0 x\"\n\">q0 (reverse "
        "complement)\"\n}\n"
        "a {\ns 5\nl 2 3 4 5 100\n}\n#:eof\n";
    EXPECT_EQ(read_alignments(lav, pair_of({"ACGTACGTACGT"}, {"ACGTACGTAC"})),
              (std::vector<Alignment>{{{0, 0, Strand::reverse}, 5, {{3, 4, 3}}}}));
    EXPECT_THAT(error(lav), HasSubstr("give --target and --query"));
    EXPECT_THAT(error(lav.substr(0, lav.rfind('#')), pair_of({"ACGTACGTACGT"}, {"ACGTACGTAC"})),
                HasSubstr("'#:eof' is missing"));
}

TEST_F(Formats, ErrorsNameTheLineAndTheCause) {
    const std::string paf = "q 9 0 4 + t 9 0 4 4 4 60";
    for (const auto& [text, cause] : std::vector<std::array<std::string, 2>>{
             {paf, "in:1: the PAF line has no cg or cs tag"},
             {paf + " cg:Z:5M", "spans 5 target and 5 query bases, but the positions span 4 and 4"},
             {paf + " cs:Z::2*a", "the cs tag is malformed"},
             {paf + " cg:Z:4M\nq 8 0 4 + t 9 0 4 4 4 60 cg:Z:4M",
              "in:2: sequence 'q' has 8 bases here, but 9 in an earlier record"},
             {"chain 1 t 9 + 0 6 q 9 + 0 5 1\n2 1 0\n", "lacks its last block"},
             {"chain 1 t 9 + 0 6 q 9 + 0 5 1\n2 1 0\n2\n",
              "in:3: the chain's rows reach 5 in the target and 4"},
             {"q 0 t 1 60 3M * 0 0 AC *", "the CIGAR has 3 query bases, but the line has 2"},
             {"@SQ SN:t LN:2\nq 0 t 1 60 3M * 0 0 ACG *", "in:2: end 3 is past the end of t (2 bases)"},
             {"3 0 0 0 0 0 0 0 ++ q 9 0 3 t 90 0 9 1 3, 0, 0,", "is its query a protein?"},
             {"a\ns t 0 3 + 9 AC\n", "in:2: the row has 2 bases, but its positions span 3"}})
        EXPECT_THAT(error(text), HasSubstr(cause));
}

TEST_F(Formats, ABamCutAtAnyByteIsAnError) {
    Random random(3);
    const GenomePair genomes = random_genomes(random, 50);
    const std::string bam = write("a.bam", {{}, genomes}, random_alignments(genomes, 3, random));
    for (std::size_t at = 0; at < bam.size(); ++at) EXPECT_NE(error(bam.substr(0, at)), "") << at;
}

}  // namespace
}  // namespace orthoweave::test
