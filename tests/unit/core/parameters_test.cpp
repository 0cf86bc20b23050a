#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "lib/method/presets.hpp"
#include "tests/unit/support/support.hpp"
#include "tools/common/parameter_flags.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/values.hpp"

namespace orthoweave::test {
namespace {

using testing::HasSubstr;

const std::string hoxd70_rows = "91 -114 -31 -123\n-114 100 -125 -31\n-31 -125 100 -114\n-123 -31 -114 91\n";

Parameters from_score_file(const std::string& text) {
    const ScratchFolder folder;
    return Parameters::from(score_settings(folder.write("scores", text), [](const std::string&) {}));
}

TEST(ScoreFile, ReadsTheFormsOfBlastzAndUcsc) {
    EXPECT_EQ(from_score_file("A C G T\n" + hoxd70_rows).scoring, Scoring{});
    const Parameters parameters = from_score_file("A C G T\n" + hoxd70_rows + "O = 500, E = 20, K = 2500\n");
    EXPECT_EQ(parameters.scoring, (Scoring{hoxd70, 500, 20}));
    EXPECT_EQ(parameters.extend.min_score, 2500);
}

TEST(ScoreFile, ReadsTheFormOfLastzWithLabelsInAnyOrder) {
    const Parameters parameters = from_score_file(
        "# a comment\r\nbad_score = X:-900 # more\r\nfill_score=-50\r\ngap_open_penalty = "
        "10\r\nT=4\r\ny_drop = 77\r\n"
        "  T G C A\r\nC -5 -6 7 -8\r\nA -1 -2 -3 4\r\nG -9 10 -11 -12\r\nT 13 -14 -15 -16");
    const Matrix matrix{{{4, -3, -2, -1}, {-8, 7, -6, -5}, {-12, -11, 10, -9}, {-16, -15, -14, 13}}};
    EXPECT_EQ(parameters.scoring, (Scoring{matrix, 10, 30, -50, -50, false, -900}));
    EXPECT_EQ(parameters.seed.pattern.text(), "14of22");
    EXPECT_EQ(parameters.seed.transitions, 0);
    EXPECT_EQ(parameters.gapped.y_drop, 77);
    EXPECT_EQ(parameters.extend.x_drop, 40);
}

TEST(ScoreFile, ErrorsNameTheLineAndTheCause) {
    const auto error = [](const std::string& text) { return error_of([&] { from_score_file(text); }); };
    EXPECT_THAT(error("A C G T\n1 -1 -1\n"), HasSubstr("scores:2: a row of the matrix has 4 scores, not 3"));
    EXPECT_THAT(error("A C G T\n1 -1.5 -1 -1\n"), HasSubstr("scores:2: '-1.5' is not a whole number"));
    EXPECT_THAT(error("A C G T\n1 -1 -1 -1\n"), HasSubstr("after 1 of the 4 rows"));
    EXPECT_THAT(error("E = 0\nA C G T\n" + hoxd70_rows), HasSubstr("scores:1: gap-extend: '0'"));
    EXPECT_THAT(error("A C G T\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n"),
                HasSubstr("unrelated sequences would align"));
}

TEST(Parameters, DerivedValuesFollowALaterStagesChangeUnlessTheyWereSet) {
    Header header{.settings = {{"hsp-threshold", "2200"}, {"y-drop", "5000"}}};
    Parameters::from(header.settings).describe(header.settings, header.derived);
    EXPECT_EQ(header.derived.at("gapped-threshold"), "2200");
    header.settings["hsp-threshold"] = "2600";
    header.settings["gap-extend"] = "10";
    EXPECT_EQ(Parameters::from(header.settings).gapped.min_score, 2600);
    EXPECT_EQ(Parameters::from(header.settings).gapped.y_drop, 5000);
    EXPECT_EQ(Parameters::from({{"gap-extend", "10"}}).gapped.y_drop, 3400);
    EXPECT_EQ(Parameters::from({{"pattern", "match8"}}).seed.transitions, 0);
}

TEST(Values, TakeUnits) {
    EXPECT_EQ(length_value("2.5M", 1, max_position), 2'500'000);
    EXPECT_EQ(length_value("10kb", 1, max_position), 10'000);
    EXPECT_EQ(size_value("1.5G"), 3U << 29);
    EXPECT_EQ(size_value("500MiB"), 500U << 20);
    for (const char* bad : {"", "16", "G", "-1G", "1X", "nan"})
        EXPECT_NE(error_of([&] { size_value(bad); }), "") << bad;
}

TEST(Allowance, ObeysTheTightestControlGroupOfEitherVersion) {
    const ScratchFolder v2;
    v2.write("proc/self/cgroup", "0::/job/step\n");
    v2.write("sys/fs/cgroup/job/cpu.max", "50000 100000\n");
    v2.write("sys/fs/cgroup/job/memory.max", "3000000\n");
    v2.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    const ScratchFolder v1;
    v1.write("proc/self/cgroup", "4:memory:/job\n3:cpu,cpuacct:/\n");
    v1.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
    v1.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    v1.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000000\n");
    for (const std::string& root : {v1.path(), v2.path()}) {
        EXPECT_EQ(Allowance::of_this_process(root).cores, 1);
        EXPECT_EQ(Allowance::of_this_process(root).memory, 3'000'000U);
    }
}

}  // namespace
}  // namespace orthoweave::test
