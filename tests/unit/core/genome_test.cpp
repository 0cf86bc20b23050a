#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

TEST(Genome, LettersComeOutAsTheyWentInOnBothStrands) {
    check_property(200, [] {
        Random random = choose_random();
        Genome genome;
        Records records;
        for (auto count = choose(1, 4); count > 0; --count) {
            const std::string& letters =
                records.emplace_back(blemished(random_bases(choose(0, 400), random), 5, random));
            genome.add_record(std::to_string(count));
            for (std::size_t at = 0; at < letters.size();)
                at += genome.append(letters.substr(at, 1 + random.below(100)));
        }
        REQUIRE(letters_in(genome) == records);
        for (RecordId id = 0; id < genome.size(); ++id) {
            const Position begin = choose(0, genome[id].length);
            const Interval span{begin, choose(begin, genome[id].length)};
            REQUIRE(genome.view(id, Strand::reverse).letters(span) ==
                    reverse_complement(records[id]).substr(begin, span.length()));
        }
    });
}

TEST(Genome, UnmaskingEqualsReadingUpperCase) {
    check_property(100, [] {
        Random random = choose_random();
        std::string letters = blemished(random_bases(choose(0, 300), random), 8, random) + "nnNN";
        const auto genome = genome_of({letters, letters});
        genome->unmask();
        std::ranges::transform(letters, letters.begin(), to_upper);
        const auto expected = genome_of({letters, letters});
        REQUIRE(letters_in(*genome) == letters_in(*expected));
        REQUIRE((*genome)[1].ambiguous == (*expected)[1].ambiguous);
        REQUIRE(genome->unmasked_length() == expected->unmasked_length());
    });
}

TEST(Genome, AppendStopsAtTheFirstNonLetter) {
    Genome genome;
    genome.add_record("s");
    EXPECT_EQ(genome.append("ACnG-TNN"), 4U);
    EXPECT_EQ(genome.view(0).letters(), "ACnG");
}

TEST(Genome, AWindowNeverSeesTheNextRecord) {
    const auto genome = genome_of({std::string(64, 'C'), std::string(64, 'G')});
    EXPECT_EQ(genome->view(0).window(64).masked, all_bits);
    EXPECT_EQ(genome->view(1).window(-64).masked, all_bits);
    EXPECT_EQ(genome->view(1, Strand::reverse).window(64).masked, all_bits);
}

TEST(AlignmentScorer, ChargesEachSideOfADoubleGapAndIgnoresCase) {
    const SpanLetters letters{{0, 0}, "AcGGNTX", "aCTAGA"};
    const std::vector<Block> blocks{{0, 0, 2}, {4, 3, 3}};
    EXPECT_EQ(AlignmentScorer({}).score(blocks, letters), 91 + 100 - 460 - 430 - 100 - 114 - 1000);
    EXPECT_EQ(count_matches(blocks, letters), 2);
}

}  // namespace
}  // namespace orthoweave::test
