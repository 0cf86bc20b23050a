#include "formats/annotation/repeats.hpp"
#include "formats/sequence/fasta.hpp"
#include "lib/evolve/evolve.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

namespace {

void add_model_options(CommandLine& command_line, EvolveOptions& options) {
    constexpr Position max_count = 100'000'000;
    command_line.start_section("Ancestor");
    command_line.option("--length", "BASES", "Its length, such as 50k or 3G [1M]",
                        set_length(options.length, 1));
    command_line.option("--records", "N", "Its chromosomes, of equal length [1]",
                        set_integer(options.records, 1, max_count));
    command_line.option("--gc", "SHARE", "Share of G and C [0.41]", set_real(options.gc_share, 0.01, 0.99));
    command_line.option("--repeat-share", "SHARE", "Share that is soft-masked repeats [0]",
                        set_real(options.repeat_share, 0, 0.99));

    command_line.start_section("Changes");
    command_line.option("--distance", "D", "Substitutions a site between target and query [0.3]",
                        set_real(options.distance, 0, 100));
    command_line.option("--kappa", "RATIO", "HKY85's rate of transitions over transversions [4]",
                        set_real(options.kappa, 0, 1000));
    command_line.option("--indel-rate", "RATIO", "Indels for each substitution [0.1]",
                        set_real(options.indel_rate, 0, 100));
    command_line.option("--indel-length", "BASES", "Mean length of an indel [4]",
                        set_real(options.indel_length, 1, 1e6));
    command_line.option("--young-repeats", "SHARE", "Transposon bases that each side gains, per base [0]",
                        set_real(options.young_repeat_share, 0, 10));
    command_line.option("--inversions", "N", "Inversions in the query [0]",
                        set_integer(options.inversions, 0, max_count));
    command_line.option("--translocations", "N", "Translocations in the query [0]",
                        set_integer(options.translocations, 0, max_count));
    command_line.option("--duplications", "N", "Stretches that the query also has elsewhere [0]",
                        set_integer(options.duplications, 0, max_count));
    command_line.option("--rearrangement-length", "BASES", "Mean length of these [10k]",
                        set_length(options.rearrangement_length, 1));
    command_line.option("--random-seed", "N", "The same seed gives the same pair [1]",
                        set_integer(options.random_seed, 0, INT64_MAX));
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"evolve", "Simulate two genomes from one ancestor, with their true alignment.",
               "evolve --prefix sim --length 2M --distance 0.4 --inversions 3 --repeat-share 0.3"});
    EvolveOptions options;
    std::string prefix = "sim";
    add_model_options(tool.command_line(), options);
    tool.give_records(RecordKind::alignments, "axt");
    tool.set_default_output(prefix + ".truth");
    tool.command_line().option("--prefix", "PATH",
                               "Write PATH.{target,query}.{fa,out} and, without -o, PATH.truth.axt [sim]",
                               [&](const std::string& path) {
                                   prefix = path;
                                   tool.set_default_output(prefix + ".truth");
                               });

    return tool.run(argc, argv, [&] {
        OutputFile& target_file = tool.open_side_output(prefix + ".target.fa");
        OutputFile& query_file = tool.open_side_output(prefix + ".query.fa");
        OutputFile& target_repeats = tool.open_side_output(prefix + ".target.out");
        OutputFile& query_repeats = tool.open_side_output(prefix + ".query.out");
        const SimulatedPair pair = evolve_pair(options, tool.parameters().scoring, tool.context());
        write_fasta(*pair.genomes.target, target_file);
        write_fasta(*pair.genomes.query, query_file);
        write_repeats(pair.target_repeats, *pair.genomes.target, target_repeats);
        write_repeats(pair.query_repeats, *pair.genomes.query, query_repeats);
        tool.open_output<Alignment>(pair.genomes, "target")(pair.truth);
    });
}
