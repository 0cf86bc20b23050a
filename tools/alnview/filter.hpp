#pragma once

#include "lib/core/alignment.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/significance.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

/// Which records to keep: those that pass every test that was asked for.
class AlignmentFilter {
public:
    void add_flags(CommandLine& command_line);

    bool keeps_all() const {
        return tests_.empty() && !max_evalue_ && target_.is_empty() && query_.is_empty();
    }
    /// Whether each alignment must have its mapping before `keeps` sees it.
    bool needs_mappings() const { return needs_mappings_; }
    bool keeps(const Alignment& alignment, const GenomePair& genomes, ScoreSignificance& significance) const;

private:
    /// A record must match one pattern if there is any, and one region if there is any.
    struct Places {
        std::vector<std::string> patterns;
        std::vector<NamedRange> regions;

        bool is_empty() const { return patterns.empty() && regions.empty(); }
        bool admits(const Genome::Record& record, Interval span, Strand strand) const;
    };

    using Measure = double (*)(const Alignment&, const GenomePair&);
    void add_limits(CommandLine& command_line, std::string_view name, std::string_view unit,
                    std::string_view what, double (*parse)(std::string_view), Measure measure);

    std::vector<std::function<bool(const Alignment&, const GenomePair&)>> tests_;
    std::optional<double> max_evalue_;
    bool needs_mappings_ = false;
    Places target_;
    Places query_;
};

}  // namespace orthoweave
