#pragma once

#include "lib/core/alignment.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

/// Which records to keep: those that pass every test that was asked for.
class AlignmentFilter {
public:
    void add_flags(CommandLine& command_line);

    bool keeps_all() const { return tests_.empty() && target_.is_empty() && query_.is_empty(); }
    bool keeps(const Alignment& alignment, const GenomePair& genomes) const;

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
    Places target_;
    Places query_;
};

}  // namespace orthoweave
