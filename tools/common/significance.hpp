#pragma once

#include "lib/significance/evalue.hpp"
#include "tools/common/tool.hpp"

// E-values and mapping qualities, for the tools that filter by them. The runner adds them to what any tool
// writes.

namespace orthoweave {

/// The E-values of the scores that a header describes. The simulation waits until one is asked for.
class ScoreSignificance {
public:
    /// The settings are empty where nothing is known of how the scores were made.
    ScoreSignificance(Scoring scoring, Settings settings, GenomePair genomes)
        : scoring_(std::move(scoring)), settings_(std::move(settings)), genomes_(std::move(genomes)) {}
    /// Under a tool's parameters, once its input is open.
    ScoreSignificance(Tool& tool, const GenomePair& genomes)
        : ScoreSignificance(tool.parameters().scoring, tool.flags().output_header().settings, genomes) {}

    /// Gives an E-value to an alignment that states none, if one can be known.
    void fill_in(Alignment& alignment);
    /// For `--max-evalue`. Throws a `UsageError` that says why, if no E-value can be known.
    const EValues& required();
    /// Whether the scores and the genomes are known, but have no E-values because chance aligns all of them.
    bool is_too_lenient() const { return is_too_lenient_; }

private:
    const std::optional<EValues>& evalues();

    Scoring scoring_;
    Settings settings_;
    GenomePair genomes_;
    bool is_estimated_ = false;
    bool is_too_lenient_ = false;
    std::optional<EValues> evalues_;
};

/// The flag `--max-evalue`, of a tool that turns it into a lowest score.
class MaxEValue {
public:
    MaxEValue(Tool& tool, std::string_view help);
    MaxEValue(const MaxEValue&) = delete;
    MaxEValue& operator=(const MaxEValue&) = delete;

    /// None without the flag. Call it once the tool's input is open.
    std::optional<Score> min_score(const GenomePair& genomes) const;
    /// Sets the thresholds of all the stages of a pipe, so that each alignment and chain reaches that score.
    void set_thresholds(const GenomePair& genomes) const;
    /// The higher of that and the tool's own lowest score.
    Score raised(Score min_score, const GenomePair& genomes) const;

private:
    Tool& tool_;
    std::optional<double> limit_;
};

/// The value of a `--max-evalue` flag.
double evalue_limit(std::string_view text);

/// The same alignments in the same order, each with a mapping and, if it can be known, an E-value. Those that
/// state a mapping pass straight through. From the first that does not, all wait until their rivals have been
/// read.
Source<Alignment> with_mappings(Source<Alignment> source, const GenomePair& genomes,
                                ScoreSignificance& significance, const std::string& temporary_folder);

/// Opens a writer that adds as much of the alignments' significance as the format shows.
std::unique_ptr<RecordWriter> open_with_significance(OutputFile& file, const FormatChoice& format,
                                                     WriteRequest request, const Warn& note);

}  // namespace orthoweave
