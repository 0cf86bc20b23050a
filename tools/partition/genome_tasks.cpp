#include "tools/partition/genome_tasks.hpp"

#include <fmt/core.h>

#include "formats/sequence/fasta.hpp"
#include "formats/sequence/packed.hpp"
#include "lib/core/error.hpp"
#include "lib/core/sample.hpp"
#include "lib/core/values.hpp"
#include "lib/plan/pieces.hpp"

namespace orthoweave {
namespace {

GenomeTask piece_task(PieceSize size, Position number) {
    return [=](const Genome& genome, OutputFile& file) {
        const auto pieces = cut_into_pieces(genome, size);
        if (number > std::ssize(pieces))
            throw UsageError(fmt::format("there is no piece {}; the genome has {}", number, pieces.size()));
        write_fasta(excerpts(genome, pieces[number - 1]), file);
    };
}

GenomeTask sample_task(Position bases) {
    constexpr Position stretch_length = 20'000;
    return [=](const Genome& genome, OutputFile& file) {
        write_fasta(excerpts(genome, even_sample(genome, bases, std::min(bases, stretch_length))), file);
    };
}

}  // namespace

void take_genome_tasks(CommandLine& command_line, std::vector<GenomeTask>& tasks) {
    command_line.flag("--pack", "Write it in the form that jobs map into memory",
                      [&] { tasks.emplace_back(write_packed); });
    for (const auto& [role, size] : {std::pair{"target", target_pieces}, {"query", query_pieces}}) {
        command_line.option(fmt::format("--{}-piece", role), "N",
                            fmt::format("Write its Nth piece as a {}, in FASTA", role),
                            [&tasks, piece_size = size](const std::string& text) {
                                tasks.push_back(piece_task(piece_size, integer_value(text, 1, max_position)));
                            });
    }
    command_line.option(
        "--sample", "BASES", "Write so many bases of it, in stretches of 20k, in FASTA",
        [&](const std::string& text) { tasks.push_back(sample_task(length_value(text, 1, max_position))); });
}

}  // namespace orthoweave
