#pragma once

#include "formats/variants/vcf_reader.hpp"
#include "lib/core/site.hpp"

namespace orthoweave {

/// The keys of INFO that tell what a lift did to a record.
inline constexpr std::string_view flipped_key = "LIFT_FLIPPED";
inline constexpr std::string_view swapped_key = "LIFT_SWAPPED";
inline constexpr std::string_view new_reference_key = "LIFT_NEW_REF";

/// A VCF record as a site that can be lifted, and the same record at the site's new place.
class LiftableRecord {
public:
    LiftableRecord(const VcfReader& reader, const VcfRecord& record, RecordId sequence);

    /// Why the record cannot be lifted anywhere, if so.
    std::optional<LiftFault> fault() const { return fault_; }
    const Site& site() const { return site_; }

    struct Line {
        std::string text;  // with its line end
        bool has_lost_values;
    };
    /// Nothing if a field does not fit the alleles.
    std::optional<Line> moved_to(const LiftedSite& lifted, std::string_view sequence_name) const;

private:
    std::optional<LiftFault> read_alleles();
    std::optional<LiftFault> read_extent();
    std::string moved_value(std::string_view key, std::string_view value, const LiftedSite& lifted) const;

    const VcfReader& reader_;
    const VcfRecord& record_;
    std::vector<std::string_view> alleles_;  // as written, with REF first
    std::vector<std::size_t> spelt_;         // the numbers of those that are the site's alleles
    Site site_;
    std::optional<LiftFault> fault_;
};

}  // namespace orthoweave
