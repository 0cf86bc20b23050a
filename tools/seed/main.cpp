#include <fmt/core.h>

#include "lib/seed/seed.hpp"
#include "tools/common/tool.hpp"

using namespace orthoweave;

namespace {

void warn_if_nothing_to_seed(Tool& tool, const Genome& genome, std::string_view role) {
    if (has_seed_words(genome, tool.parameters().seed.pattern)) return;
    tool.warn(fmt::format("the {} has no {} unmasked bases in a row, so nothing can be seeded{}", role,
                          tool.parameters().seed.pattern.span(),
                          tool.parameters().unmask ? "" : "; if it is in lower case, add --unmask"));
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"seed", "Find the seed hits between two genomes that are worth extending.",
               "seed human.fa mouse.fa | extend | gapalign -o human.mouse.axt"});
    std::string target_path;
    std::string query_path = "-";
    CommandLine& command_line = tool.command_line();
    command_line.argument("TARGET", "FASTA, FASTQ or 2bit, compressed or not", target_path);
    command_line.argument("QUERY", "The same; - or none for standard input", query_path);
    command_line.start_section("Seeds");
    tool.take_parameters({ParameterGroup::seed});
    command_line.start_section("Scores, for this stage and the later ones");
    tool.take_parameters(
        {ParameterGroup::scores, ParameterGroup::gaps, ParameterGroup::extend, ParameterGroup::gapped});
    tool.give_records(RecordKind::hits);

    return tool.run(argc, argv, [&] {
        const Parameters& parameters = tool.parameters();
        const GenomePair genomes = tool.read_genomes(target_path, query_path);
        warn_if_nothing_to_seed(tool, *genomes.target, "target");
        warn_if_nothing_to_seed(tool, *genomes.query, "query");
        find_hits(genomes, parameters.seed, parameters.hsp_goal(), tool.context(),
                  tool.open_output<Segment>(genomes, "bucket"));
    });
}
