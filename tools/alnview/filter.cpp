#include "tools/alnview/filter.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/columns.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {

void AlignmentFilter::add_limits(CommandLine& command_line, std::string_view name, std::string_view unit,
                                 std::string_view what, double (*parse)(std::string_view), Measure measure) {
    for (const bool lower : {true, false}) {
        command_line.option(fmt::format("--{}-{}", lower ? "min" : "max", name), unit,
                            lower ? fmt::format("The lowest {}", what) : "And the highest",
                            [=, this](const std::string& text) {
                                tests_.emplace_back([=, limit = parse(text)](const Alignment& alignment,
                                                                             const GenomePair& genomes) {
                                    return lower ? measure(alignment, genomes) >= limit
                                                 : measure(alignment, genomes) <= limit;
                                });
                            });
    }
}

void AlignmentFilter::add_flags(CommandLine& command_line) {
    add_limits(
        command_line, "score", "SCORE", "score",
        [](std::string_view text) { return real_value(text, -1e15, 1e15); },
        [](const Alignment& alignment, const GenomePair&) { return static_cast<double>(alignment.score); });
    command_line.option("--max-evalue", "E", "The highest E-value: how many as good chance would give",
                        [this](const std::string& text) { max_evalue_ = evalue_limit(text); });
    command_line.option(
        "--min-mapq", "QUALITY", "The lowest mapping quality, such as 30", [this](const std::string& text) {
            needs_mappings_ = true;
            tests_.emplace_back(
                [least = integer_value(text, 0, 254)](const Alignment& alignment, const GenomePair&) {
                    return alignment.remarks.mapping.value_or(Mapping{}).quality >= least;
                });
        });
    add_limits(
        command_line, "length", "BASES", "length in the target",
        [](std::string_view text) { return static_cast<double>(length_value(text, 0, max_position)); },
        [](const Alignment& alignment, const GenomePair&) {
            return static_cast<double>(alignment.target_span().length());
        });
    add_limits(
        command_line, "identity", "PERCENT", "share of the aligned pairs that match",
        [](std::string_view text) { return real_value(text, 0, 100); },
        [](const Alignment& alignment, const GenomePair& genomes) {
            return static_cast<double>(100 * count_columns(alignment, genomes).matches) /
                   static_cast<double>(alignment.aligned_pairs());
        });
    command_line.option("--strand", "NAME", "plus or minus", [this](const std::string& text) {
        const auto strand = static_cast<Strand>(
            choice_value(text, std::array<std::string_view, 4>{"plus", "minus", "+", "-"}) % 2);
        tests_.emplace_back([strand](const Alignment& alignment, const GenomePair&) {
            return alignment.pairing.strand == strand;
        });
    });
    const auto add_patterns = [](Places& places) {
        return [&places](const std::string& list) { places.add_patterns(list); };
    };
    command_line.repeatable_option("--target-name", "LIST", "Names, or patterns such as 'chr?'",
                                   add_patterns(target_));
    command_line.repeatable_option("--query-name", "LIST", "The same for the query", add_patterns(query_));
    command_line.option("--target-records", "A-B",
                        "The Ath to the Bth sequence of the target, as partition lists them",
                        [this](const std::string& text) {
                            const auto ends = split_list(text, '-');
                            if (ends.size() != 2) throw UsageError("give two numbers, such as 5-17");
                            const Interval records{integer_value(ends[0], 1, max_position) - 1,
                                                   integer_value(ends[1], 1, max_position)};
                            tests_.emplace_back([records](const Alignment& alignment, const GenomePair&) {
                                return records.contains(alignment.pairing.target);
                            });
                        });
    command_line.repeatable_option("--region", "NAME[:A-B]", "Keep what overlaps this part of the target",
                                   [this](const std::string& text) { target_.add_region(text); });
    command_line.repeatable_option("--query-region", "NAME[:A-B]", "The same for the query's forward strand",
                                   [this](const std::string& text) { query_.add_region(text); });
}

bool AlignmentFilter::keeps(const Alignment& alignment, const GenomePair& genomes,
                            ScoreSignificance& significance) const {
    if (const auto stated = alignment.remarks.evalue;
        max_evalue_ && (stated ? *stated : significance.required().of(alignment.score)) > *max_evalue_)
        return false;
    const Pairing pairing = alignment.pairing;
    return target_.admits((*genomes.target)[pairing.target], alignment.target_span(), Strand::forward) &&
           query_.admits((*genomes.query)[pairing.query], alignment.query_span(), pairing.strand) &&
           std::ranges::all_of(tests_, [&](const auto& test) { return test(alignment, genomes); });
}

}  // namespace orthoweave
