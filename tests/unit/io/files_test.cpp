#include <gmock/gmock.h>

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> lines_in(const std::string& path) {
    InputFile file(path);
    LineReader reader(file);
    std::vector<std::string> lines;
    while (const auto line = reader.next()) lines.emplace_back(*line);
    return lines;
}

void write_whole(const std::string& path, const std::string& text, int threads) {
    OutputFile file(path, threads);
    file.write(text);
    file.commit();
}

/// Each code unit as so many bytes.
template <class Text>
std::string encoded(const Text& text, bool big_endian) {
    constexpr int width = sizeof text[0];
    std::string bytes;
    for (const auto unit : text) {
        for (int i = 0; i < width; ++i)
            bytes += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - i : i));
    }
    return bytes;
}

TEST(Bgzf, HasTheSameBytesWithAnyThreads) {
    const ScratchFolder folder;
    Random random(1);
    for (const Position length : {0, 1, 65'280, 700'000}) {
        const std::string text = random_bases(length, random);
        write_whole(folder.path("one.gz"), text, 1);
        write_whole(folder.path("three.gz"), text, 3);
        EXPECT_TRUE(folder.read("one.gz") == folder.read("three.gz")) << length;
        EXPECT_TRUE(InputFile(folder.path("three.gz")).peek(length + 1) == text) << length;
    }
}

TEST(Bgzf, NamesAFullDisk) {
    const ScratchFolder folder;
    std::filesystem::create_symlink("/dev/full", folder.path("full.gz"));
    Random random(1);
    for (const Position length : {10, 3'000'000}) {
        const std::string text = random_bases(length, random);
        for (const int threads : {1, 3}) {
            EXPECT_THAT(error_of([&] { write_whole(folder.path("full.gz"), text, threads); }),
                        HasSubstr("full.gz: cannot write: No space left"))
                << length << " bytes, threads " << threads;
        }
    }
}

TEST(Encodings, MarkedUnicodeBecomesUtf8) {
    const ScratchFolder folder;
    const std::string bases(100'001, 'A');  // more than one buffer
    const std::u16string narrow = u"\ufeff>é\U0001F9EC\r\n" + std::u16string(bases.begin(), bases.end());
    const std::u32string wide = U"\ufeff>é\U0001F9EC\r\n" + std::u32string(bases.begin(), bases.end());
    for (const bool big_endian : {false, true}) {
        for (const std::string& bytes : {encoded(narrow, big_endian), encoded(wide, big_endian)})
            EXPECT_THAT(lines_in(folder.write("in", bytes)), ElementsAre(">é\U0001F9EC", bases));
    }
}

TEST(Encodings, DamagedUtf16IsRefusedAndLatin1IsKept) {
    const ScratchFolder folder;
    const std::string whole = encoded(std::u16string(u"\ufeff>a\nAC"), false);
    const std::string lone_surrogate = whole + "\x01\xdc" + whole;
    for (const std::string& bytes : {whole + 'G', lone_surrogate})
        EXPECT_THAT(error_of([&] { lines_in(folder.write("in", bytes)); }),
                    HasSubstr("UTF-16 text is damaged"));
    EXPECT_THAT(lines_in(folder.write("in", "\xef\xbb\xbf>caf\xe9\n")), ElementsAre(">caf\xe9"));
}

}  // namespace
}  // namespace orthoweave::test

// When a write has failed, HTSlib's `bgzf_close` returns without freeing the file, and offers no other way to
// free it. LeakSanitizer looks this function up by its name.
extern "C" const char* __lsan_default_suppressions() {  // NOLINT(readability-identifier-naming)
    return "leak:libhts\n";
}
