#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "formats/io/output_file.hpp"
#include "formats/sequence/sequence_file.hpp"
#include "lib/core/letters.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using namespace std::string_literals;

class SequenceFile : public testing::Test {
protected:
    Genome read(const std::string& bytes) {
        return read_genome(folder.write("in.fa", bytes),
                           [this](const std::string& warning) { warnings.push_back(warning); });
    }
    std::string error(const std::string& bytes) {
        return error_of([&] { read(bytes); });
    }

    ScratchFolder folder;
    std::vector<std::string> warnings;
};

TEST_F(SequenceFile, ReadsFilesAsPeopleSaveThem) {
    std::string utf16 = "\xff\xfe";
    for (const char letter : ">a|1:2\r\nACgtNR\r\n>b\r\nTT"s) utf16 += {letter, '\0'};
    for (const std::string& text : {
             ">a|1:2 a title\nACgtNR\n>b\nTT\n"s,
             "\xef\xbb\xbf>a|1:2\r\nAC\r\ngtNR\r\n\r\n\xef\xbb\xbf>b\r\nTT"s,
             ">a|1:2\rACgtNR\r>b\rTT\r"s,
             "; a comment\n> a|1:2\tx\n  1 ACg \t\n  4 uNR\xc2\xa0\n;another\n>b\nUT\n\x1a"s,
             "@a|1:2 x\nACgtNR\n+\n@+!!!!\n@b\nTT\n+b\n++\n"s,
             "@a|1:2\nACg\ntNR\n+\n@@@\n+++\n@b\nTT\n+\n@@"s,
             utf16,
         }) {
        const Genome genome = read(text);
        EXPECT_THAT(letters_in(genome), ElementsAre("ACgtNR", "TT")) << text;
        EXPECT_EQ(genome[0].name, "a|1:2");
    }
    EXPECT_TRUE(warnings.empty());
}

TEST_F(SequenceFile, ReadsLinesOfAnyLength) {
    Random random(1);
    for (const Position length : {254, 255, 256, 257, 511, 512, 65'531, 65'532, 65'533, 300'000}) {
        const std::string bases = random_bases(length, random);
        EXPECT_EQ(letters_in(read(">a\r\n" + bases + "\r\n>b\r\n" += bases)), (Records{bases, bases}));
        EXPECT_THAT(error(">a\r\n" + bases + "\r\n-"), HasSubstr("in.fa:3: "));
    }
}

TEST_F(SequenceFile, NamesAHeaderlessSequenceAfterItsFile) { EXPECT_EQ(read("ACGT\n")[0].name, "in"); }

TEST_F(SequenceFile, WarnsOfAnEmptyRecord) {
    EXPECT_THAT(letters_in(read(">a\n>b\nAC\n")), ElementsAre("", "AC"));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("record a has no bases")));
}

TEST_F(SequenceFile, ErrorsNameTheLineAndTheCause) {
    EXPECT_THAT(error(">a\nAC\n\nAC-GT\n"), HasSubstr("in.fa:4: '-' is a gap character"));
    EXPECT_THAT(error(">a\nMKVLE\n"), HasSubstr("in.fa:2: 'L' is not a DNA letter; is this protein"));
    EXPECT_THAT(error(">a\nAC\n>a again\nAC\n"), HasSubstr("in.fa:3: a second record is named 'a'"));
    EXPECT_THAT(error(">\nAC\n"), HasSubstr("in.fa:1: the record has no name"));
    EXPECT_THAT(error(">a\nAC>b\nAC\n"), HasSubstr("joined without a final newline"));
    EXPECT_THAT(error("@a\nACGT\n+\n!!\n"), HasSubstr("4 bases but 2 qualities"));
    EXPECT_THAT(error("@a\nACGT\n"), HasSubstr("cut short"));
    EXPECT_THAT(error("\n"), HasSubstr("no sequence"));
}

TEST_F(SequenceFile, ACompressedFileReadsWholeOrNotAtAll) {
    Random random(2);
    const std::string bases = random_bases(700, random);
    for (const std::string name : {"a.gz", "a.bz2", "a.xz", "a.zst"}) {
        OutputFile file(folder.path(name));
        file.write(">a\n" + bases + "\n");
        file.commit();
        const std::string packed = folder.read(name);
        ASSERT_LT(packed.size(), 500U);
        EXPECT_THAT(letters_in(read(packed)), ElementsAre(bases));
        for (std::size_t cut = 2; cut < packed.size(); ++cut) {
            EXPECT_NE(error(packed.substr(0, cut)), "") << name << " cut at " << cut;
        }
    }
}

class TwoBitBuilder {
public:
    TwoBitBuilder(const Records& records, int version, bool big_endian) : big_endian_(big_endian) {
        const std::size_t offset_size = version == 0 ? 4 : 8;
        bytes = number(0x1A412743) + number(version) + number(records.size()) + number(0);
        const std::size_t body_start = bytes.size() + records.size() * (2 + offset_size);
        std::string body;
        char name = 'a';
        for (const std::string& letters : records) {
            bytes += std::string{1, name++} + number(body_start + body.size(), offset_size);
            body += number(letters.size()) + runs(letters, [](char c) { return to_upper(c) == 'N'; }) +
                    runs(letters, is_lower) + number(0);
            for (std::size_t i = 0; i < letters.size(); ++i) {
                if (i % 4 == 0) body += '\0';
                body.back() = static_cast<char>(body.back() | code(letters[i]) << (6 - i % 4 * 2));
            }
        }
        bytes += body;
    }

    std::string bytes;

private:
    static int code(char letter) { return std::array{2, 1, 3, 0, 0}[base_code(letter)]; }

    std::string number(std::uint64_t value, std::size_t size = 4) const {
        std::string digits;
        for (std::size_t i = 0; i < size; ++i)
            digits += static_cast<char>(value >> 8 * (big_endian_ ? size - 1 - i : i));
        return digits;
    }

    std::string runs(const std::string& letters, bool (*inside)(char)) const {
        std::string starts;
        std::string lengths;
        for (auto at = letters.begin(); (at = std::find_if(at, letters.end(), inside)) != letters.end();) {
            const auto end = std::find_if_not(at, letters.end(), inside);
            starts += number(at - letters.begin());
            lengths += number(end - at);
            at = end;
        }
        return number(starts.size() / 4) + starts + lengths;
    }

    bool big_endian_;
};

TEST_F(SequenceFile, ReadsTwoBitOfEitherVersionAndByteOrder) {
    Random random(3);
    const Records records{"ACgtNN", "",
                          random_bases(65'530, random) + "NNnnnnnnnacgt" + random_bases(70'001, random)};
    for (const int version : {0, 1}) {
        for (const bool big_endian : {false, true}) {
            EXPECT_TRUE(letters_in(read(TwoBitBuilder(records, version, big_endian).bytes)) == records);
        }
    }
    EXPECT_THAT(error(TwoBitBuilder(records, 2, false).bytes), HasSubstr("version 2"));
    const std::string small = TwoBitBuilder({"ACgtNN", "TTTTT"}, 0, false).bytes;
    for (std::size_t cut = 4; cut < small.size(); ++cut)
        EXPECT_THAT(error(small.substr(0, cut)), HasSubstr("cut short"));
}

}  // namespace
}  // namespace orthoweave::test
