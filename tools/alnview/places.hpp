#pragma once

#include "tools/common/genome_names.hpp"

namespace orthoweave {

/// The sequences and regions of one genome that the user has asked for. A record must match one pattern if
/// there is any, and one region if there is any.
class Places {
public:
    Places(std::string_view name_flag, std::string_view region_flag)
        : name_flag_(name_flag), region_flag_(region_flag) {}

    void add_patterns(const std::string& list);
    void add_region(const std::string& text) { regions_.emplace_back(region_flag_, text); }

    bool is_empty() const { return patterns_.empty() && regions_.empty(); }
    bool has_patterns() const { return !patterns_.empty(); }
    bool has_regions() const { return !regions_.empty(); }

    bool admits(const Genome::Record& record, Interval span, Strand strand) const;
    /// The regions on a record, counted along the strand. Without any region it is all of the record.
    IntervalSet windows(const Genome::Record& record, Strand strand) const;
    /// The regions on a sequence as a file names it, which may be with the prefix of an assembly.
    std::vector<Interval> spans_by_written_name(std::string_view name) const;

    /// Throws for a region on a sequence that neither the genome nor `more_names` has.
    void require_regions(const Genome& genome, std::span<const std::string> more_names) const;
    /// Warns of each pattern that matches no name of either.
    void check_patterns(const Genome& genome, std::span<const std::string> more_names,
                        const Warn& warn) const;

private:
    std::string_view name_flag_;
    std::string_view region_flag_;
    std::vector<std::vector<std::string>>
        patterns_;  // for each use of the flag: its value, then the items of that
    std::vector<RegionFlag> regions_;
};

}  // namespace orthoweave
