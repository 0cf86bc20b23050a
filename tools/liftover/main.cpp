#include <fmt/core.h>

#include "lib/core/error.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"
#include "tools/liftover/features.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool(
        {"liftover", "Map BED or GFF3 features from the target of chains to their query.",
         "liftover human.bed hg38ToMm10.over.chain.gz --min-match 0.5 --unmapped lost.bed > mouse.bed"});
    std::string features_path;
    std::string chains_path = "-";
    std::string unmapped_path;
    LiftoverOptions options;
    double min_blocks = 1;
    CommandLine& command_line = tool.command_line();
    command_line.argument("FEATURES", "BED of 3 to 12 columns, or GFF3; - for standard input", features_path);
    command_line.argument("CHAINS", "From the old sequences to the new; - or none for standard input",
                          chains_path);
    command_line.start_section("Rule");
    command_line.option("--min-match", "SHARE", "Of a feature's bases that a chain must align [0.95]",
                        set_real(options.min_match, 0, 1));
    command_line.option("--min-blocks", "SHARE", "Of a BED12 row's blocks that must map [1]",
                        set_real(min_blocks, 0, 1));
    command_line.flag("--multiple", "Write a feature once for each chain that takes it",
                      set_true(options.multiple));
    tool.input().take_record_flags();
    tool.output().give_text();
    command_line.option("--unmapped", "FILE", "Write the features that do not map here, each with the reason",
                        set_text(unmapped_path));

    return tool.run(argc, argv, [&] {
        if (features_path == "-" && chains_path == "-")
            throw UsageError("the features and the chains cannot both be standard input");
        OutputFile* unmapped = unmapped_path.empty() ? nullptr : &tool.open_side_output(unmapped_path);
        refuse_terminal_input(features_path);
        InputFile features(features_path);
        LineReader lines(features);
        const GenomePair genomes =
            tool.input().open(chains_path, RecordKind::alignments, Needs::names_only).genomes();
        const Liftover liftover(genomes, read_all(tool.input().alignments()), options);

        const LiftCounts counts =
            lift_features(lines, {liftover, genomes, min_blocks, tool.main_output(), unmapped});
        if (counts.features == 0) {
            tool.warn(features.name() + ": there is no feature in it");
        } else if (counts.on_unknown_sequences == counts.features) {
            tool.warn(
                "no feature lies on a target of the chains; check the names, and which way the chains go");
        } else if (counts.unmapped > 0 && unmapped == nullptr) {
            tool.note(fmt::format(
                "{} of {} features did not map; --unmapped lists them, and --min-match changes the rule",
                counts.unmapped, counts.features));
        }
    });
}
