#pragma once

#include "formats/io/output_file.hpp"
#include "lib/core/genome.hpp"
#include "tools/common/command_line.hpp"

namespace orthoweave {

/// Writes a genome, or a part of it, as the input of a job.
using GenomeTask = std::function<void(const Genome&, OutputFile&)>;

/// Adds `--pack`, `--target-piece`, `--query-piece` and `--sample`. Each use adds a task.
void take_genome_tasks(CommandLine& command_line, std::vector<GenomeTask>& tasks);

}  // namespace orthoweave
