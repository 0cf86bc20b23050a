#include "tools/common/splice_flags.hpp"

#include "tools/common/values.hpp"

#include <fmt/format.h>
#include <string>

namespace orthoweave {

void add_splice_flags(CommandLine& command_line, SpliceOptions& options) {
    const auto set_percent = [](double& share) {
        return [&share](const std::string& text) { share = real_value(text, 0, 100) / 100; };
    };
    command_line.start_section("Alignments");
    command_line.option("--min-coverage", "PERCENT",
                        fmt::format("Of a transcript without its tails [{:.0f}]", 100 * options.min_coverage),
                        set_percent(options.min_coverage));
    command_line.option("--min-identity", "PERCENT",
                        fmt::format("Of the columns in exons [{:.0f}]", 100 * options.min_identity),
                        set_percent(options.min_identity));
    command_line.option("--loci", "N", "The most to report for each transcript [1]",
                        set_integer(options.loci, 1, 10'000));
    command_line.option("--min-intron", "LENGTH", "Shortest intron [20]",
                        [&options](const std::string& text) {
                            options.intron_lengths.begin = length_value(text, 12, 10'000);
                        });
    command_line.option("--max-intron", "LENGTH", "Longest intron [1M]", [&options](const std::string& text) {
        options.intron_lengths.end = length_value(text, 12, 100'000'000) + 1;
    });
}

}  // namespace orthoweave
