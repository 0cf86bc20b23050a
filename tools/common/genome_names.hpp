#pragma once

#include "formats/header.hpp"
#include "lib/core/values.hpp"
#include "tools/common/tool_input.hpp"

// The names by which a user knows the genomes and their sequences.

namespace orthoweave {

/// The value of a flag such as `--region`.
class RegionFlag {
public:
    RegionFlag(std::string_view flag, const std::string& text) : flag_(flag), text_(text), range_(text) {}

    /// Empty for any other sequence.
    Interval span_in(std::string_view sequence) const { return range_.span_in(sequence); }

    /// Throws a `UsageError` that suggests the nearest name, unless the genome or `more_names` has its
    /// sequence. A genome that is not complete knows its names only once all the alignments have been read.
    void require_sequence(const Genome& genome, std::span<const std::string> more_names = {}) const;

private:
    std::string flag_;
    std::string text_;
    NamedRange range_;
};

struct GenomeLabels {
    std::string target;
    std::string query;
};

/// Adds `--target-label` and `--query-label`.
void take_genome_labels(CommandLine& command_line, GenomeLabels& labels);

/// The name of a genome's file without its folder and extensions. It is empty for a pipe, and for the files
/// of a pipeline's work folder.
std::string label_of_file(std::string_view path);

/// Fills each empty label from `--target` or `--query`, or else from the command that began the pipe.
void complete_labels(GenomeLabels& labels, const ToolInput& input, const Header& header);

}  // namespace orthoweave
