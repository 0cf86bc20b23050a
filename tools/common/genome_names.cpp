#include "tools/common/genome_names.hpp"

#include <fmt/core.h>

#include "formats/io/compress.hpp"
#include "lib/core/error.hpp"
#include "lib/core/nearest_name.hpp"
#include "lib/core/text.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

void RegionFlag::require_sequence(const Genome& genome, std::span<const std::string> more_names) const {
    std::vector<std::string_view> names(more_names.begin(), more_names.end());
    for (const Genome::Record& record : genome) names.emplace_back(record.name);
    // An input with no alignments names no sequence, and has none in any region.
    if (names.empty() ||
        std::ranges::any_of(names, [&](std::string_view name) { return !span_in(name).empty(); }))
        return;
    const std::string_view before_range = std::string_view(text_).substr(0, text_.rfind(':'));
    const std::string_view wanted = span_in(before_range).empty() ? text_ : before_range;
    throw UsageError(
        fmt::format("{}: {} {}; the nearest name is {}", flag_,
                    genome.is_complete() ? "there is no sequence" : "the input names no sequence",
                    excerpt(wanted), excerpt(nearest_name(wanted, names))));
}

void take_genome_labels(CommandLine& command_line, GenomeLabels& labels) {
    command_line.option("--target-label", "TEXT", "What to call the target [the name of its file]",
                        set_text(labels.target));
    command_line.option("--query-label", "TEXT", "And the query", set_text(labels.query));
}

std::string label_of_file(std::string_view path) {
    if (path == "-" || path.starts_with("/dev/") || path.starts_with("/proc/")) return {};
    std::string_view name = without_compression_suffix(path.substr(path.rfind('/') + 1));
    if (name.ends_with(".owg") && (name.starts_with("target.") || name.starts_with("query."))) return {};
    for (const std::string_view extension : {".fai", ".sizes", ".chrom", ".fa", ".fasta", ".fna", ".fas",
                                             ".2bit", ".nib", ".owg", ".gb", ".gbk"}) {
        if (name.ends_with(extension)) name.remove_suffix(extension.size());
    }
    return std::string(name);
}

void complete_labels(GenomeLabels& labels, const ToolInput& input, const Header& header) {
    if (labels.target.empty()) labels.target = label_of_file(input.target_path());
    if (labels.query.empty()) labels.query = label_of_file(input.query_path());
    const std::vector<std::string>& commands = header.commands;
    const auto words = commands.empty() ? std::vector<std::string_view>{} : split_words(commands.front());
    // A path that had to be quoted may be several words here.
    const auto is_plain_path = [](std::string_view word) {
        return !word.starts_with('-') && !word.starts_with('\'');
    };
    if (words.size() < 3 || words[0] != "seed" || !is_plain_path(words[1]) || !is_plain_path(words[2]))
        return;
    if (labels.target.empty()) labels.target = label_of_file(words[1]);
    if (labels.query.empty()) labels.query = label_of_file(words[2]);
}

}  // namespace orthoweave
