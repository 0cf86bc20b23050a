#include "lib/core/refined_scorer.hpp"
#include "tools/common/significance.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

int main(int argc, char** argv) {
    Tool tool({"rescore",
               "Score alignments under another scheme, and keep their maximal pieces above a threshold.",
               "rescore --preset tight best.axt > tight.axt"});
    std::optional<Score> min_score;
    bool whole = false;
    CommandLine& command_line = tool.command_line();
    command_line.start_section("Scores, by default those in the input's header");
    tool.flags().take({ParameterGroup::scores, ParameterGroup::gaps});
    command_line.option(
        "-L,--min-score", "SCORE", "Lowest score of a piece [the gapped threshold; none with --whole]",
        [&](const std::string& text) { min_score = integer_value(text, -max_threshold, max_threshold); });
    const MaxEValue max_evalue(tool, "Or the highest E-value; with both, a piece must pass both");
    command_line.flag("--whole", "Score each alignment whole, and cut nothing", [&] { whole = true; });
    tool.input().take_records();
    tool.output().give_records(RecordKind::alignments, "axt");

    return tool.run(argc, argv, [&] {
        const GenomePair genomes = tool.input().open(RecordKind::alignments, Needs::names_only).genomes();
        const RefinedScorer scorer(tool.parameters().scoring, *genomes.target);
        if (const auto significant = max_evalue.min_score(genomes))
            min_score = std::max(*significant, min_score.value_or(*significant));
        const Sink<Alignment> sink = tool.output().open<Alignment>(genomes, "none");
        for_each_record(tool.input().alignments(), [&](Alignment& alignment) {
            const auto letters = letters_of(alignment, genomes);
            if (whole) {
                alignment.score = scorer.score(alignment, *letters);
                alignment.remarks.evalue.reset();  // it was that of the old score
                if (!min_score || alignment.score >= *min_score) sink({&alignment, 1});
            } else {
                sink(scorer.pieces(alignment, *letters,
                                   min_score.value_or(tool.parameters().gapped.min_score)));
            }
        });
    });
}
