#include <fmt/core.h>

#include <cmath>

#include "formats/sequence/fasta.hpp"
#include "formats/sequence/packed.hpp"
#include "lib/core/error.hpp"
#include "lib/plan/jobs.hpp"
#include "lib/plan/pieces.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

namespace {

std::vector<Table> job_tables(const std::vector<Job>& jobs) {
    const auto whole = [](double value) { return static_cast<std::int64_t>(std::ceil(value)); };
    Table list{"jobs", "Jobs", {"step", "job", "cpu_seconds", "memory_mb", "disk_mb"}};
    Job total{};
    for (const Job& job : jobs) {
        list.rows.push_back({std::string(job.step), job.name, whole(job.cpu_seconds),
                             whole(job.memory_bytes / 1e6), whole(job.disk_bytes / 1e6)});
        total = {{},
                 {},
                 total.cpu_seconds + job.cpu_seconds,
                 std::max(total.memory_bytes, job.memory_bytes),
                 total.disk_bytes + job.disk_bytes};
    }
    return {{"projection",
             "Projection, for genomes as far apart as human and mouse",
             {"jobs", "cpu_seconds", "largest_job_memory_mb", "disk_mb"},
             {{std::ssize(jobs), whole(total.cpu_seconds), whole(total.memory_bytes / 1e6),
               whole(total.disk_bytes / 1e6)}},
             true},
            list};
}

void write_piece(const Genome& genome, PieceSize size, Position number, OutputFile& file) {
    const auto pieces = cut_into_pieces(genome, size);
    if (number > std::ssize(pieces))
        throw UsageError(fmt::format("there is no piece {}; the genome has {}", number, pieces.size()));
    write_fasta(excerpts(genome, pieces[number - 1]), file);
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"partition",
               "Plan the jobs of a whole-genome run, project what they need, and prepare their input.",
               "partition human.2bit mouse.2bit --preset medium --memory 8G"});
    std::string target_path;
    std::string query_path = "-";
    std::optional<Split> split;
    Position shards = 0;
    bool chooses_preset = false;
    std::vector<std::function<void(const Genome&)>> conversions;
    CommandLine& command_line = tool.command_line();
    command_line.argument("TARGET", "A sequence file", target_path);
    command_line.argument("QUERY", "Another, for a plan; - or none for standard input", query_path);
    command_line.start_section("Plan");
    command_line.option("--split", "NAME",
                        "buckets, or the paper's pieces [pieces with --preset blastz2003, else buckets]",
                        [&](const std::string& name) {
                            set_choice(split.emplace(), {"buckets", "pieces"})(name);
                        });
    command_line.option("--shards", "N", "Searches by bucket [as many as pay, or as --memory needs]",
                        set_integer(shards, 1, max_shards));
    command_line.flag("--choose-preset", "Print near, medium or far, from a quick sample",
                      set_true(chooses_preset));
    tool.take_parameters({ParameterGroup::scores, ParameterGroup::words, ParameterGroup::seed});
    command_line.start_section("In place of a plan, from one genome");
    command_line.flag("--pack", "Write it in the form that jobs map into memory", [&] {
        conversions.emplace_back([&](const Genome& genome) { write_packed(genome, tool.main_output()); });
    });
    for (const auto& [role, size] : {std::pair{"target", target_pieces}, {"query", query_pieces}}) {
        command_line.option(
            fmt::format("--{}-piece", role), "N", fmt::format("Write its Nth piece as a {}, in FASTA", role),
            [&, piece_size = size](const std::string& text) {
                conversions.emplace_back(
                    [&tool, piece_size, number = integer_value(text, 1, max_position)](const Genome& genome) {
                        write_piece(genome, piece_size, number, tool.main_output());
                    });
            });
    }
    command_line.option(
        "--sample", "BASES", "Write so many bases of it, in stretches of 20k, in FASTA",
        [&](const std::string& text) {
            conversions.emplace_back([&tool,
                                      bases = length_value(text, 1, max_position)](const Genome& genome) {
                write_fasta(excerpts(genome, even_sample(genome, bases, std::min<Position>(bases, 20'000))),
                            tool.main_output());
            });
        });
    tool.give_tables();

    return tool.run(argc, argv, [&] {
        if (!conversions.empty()) {
            if (conversions.size() > 1 || query_path != "-" || chooses_preset)
                throw UsageError("--pack, --sample and the pieces each take one genome, and no other task");
            return conversions.front()(*tool.read_genomes(target_path, "").target);
        }
        const Split chosen =
            split.value_or(tool.preset_name() == "blastz2003" ? Split::pieces : Split::buckets);
        if (chosen == Split::pieces && (shards > 0 || tool.parameters().seed.self))
            throw UsageError("--shards and --self are for --split buckets");
        const GenomePair genomes =
            tool.read_genomes(target_path, tool.parameters().seed.self ? "" : query_path);
        if (!chooses_preset)
            return tool.write_tables(job_tables(
                plan_jobs(genomes, tool.parameters().seed, chosen, shards, tool.context().memory)));
        const Likeness likeness = sample_likeness(genomes, tool.context());
        tool.note(fmt::format("HSPs cover {:.1f}% of a sample, at {:.1f}% identity, so the preset is {}",
                              100 * likeness.covered_share, 100 * likeness.identity, likeness.preset()));
        tool.main_output().write(fmt::format("{}\n", likeness.preset()));
    });
}
