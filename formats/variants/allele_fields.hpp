#pragma once

#include "formats/variants/vcf_reader.hpp"
#include "lib/core/site.hpp"

namespace orthoweave {

/// Rewrites the fields of a VCF record that depend on the order of its alleles. A value that the old record
/// cannot give becomes missing, except that counts, frequencies and dosages follow from their totals.
///
/// Each function gives nothing if a field has the wrong number of values, or a genotype an unknown allele.
class AlleleFields {
public:
    AlleleFields(const VcfReader& reader, const VcfRecord& record, AlleleSources sources,
                 std::size_t old_count);

    std::optional<std::string> info(std::string_view key, std::string_view values);
    std::optional<std::string> sample(std::string_view column);

    /// Whether a value had to become missing.
    bool has_lost_values() const { return has_lost_values_; }

private:
    using Values = std::vector<std::string_view>;

    std::optional<std::string> rewritten(ValuePer per, std::string_view text, std::optional<double> total,
                                         std::size_t ploidy);
    std::optional<std::string> genotype(std::string_view text) const;
    std::string per_alternative(const Values& values, std::optional<double> total);
    std::optional<std::string> per_genotype(const Values& values, std::size_t ploidy);
    std::string_view missing();

    const VcfReader& reader_;
    const VcfRecord& record_;
    AlleleSources sources_;
    std::size_t old_count_;
    Values format_keys_;
    bool has_lost_values_ = false;
};

/// Whether the genotype of any sample has the reference allele.
bool has_reference_genotype(const VcfRecord& record);

}  // namespace orthoweave
