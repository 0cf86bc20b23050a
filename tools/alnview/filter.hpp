#pragma once

#include "lib/core/alignment.hpp"
#include "tools/alnview/places.hpp"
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
    bool has_only_target_regions() const {
        return tests_.empty() && !max_evalue_ && !target_.has_patterns() && query_.is_empty();
    }
    /// Whether each alignment must have its mapping before `keeps` sees it.
    bool needs_mappings() const { return needs_mappings_; }
    bool keeps(const Alignment& alignment, const GenomePair& genomes, ScoreSignificance& significance) const;

    const Places& in_target() const { return target_; }
    const Places& in_query() const { return query_; }

private:
    using Measure = double (*)(const Alignment&, const GenomePair&);
    void add_limits(CommandLine& command_line, std::string_view name, std::string_view unit,
                    std::string_view what, double (*parse)(std::string_view), Measure measure);

    std::vector<std::function<bool(const Alignment&, const GenomePair&)>> tests_;
    std::optional<double> max_evalue_;
    bool needs_mappings_ = false;
    Places target_{"--target-name", "--region"};
    Places query_{"--query-name", "--query-region"};
};

}  // namespace orthoweave
