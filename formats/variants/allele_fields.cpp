#include "formats/variants/allele_fields.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t max_ploidy = 32;
constexpr std::size_t max_genotypes = 1 << 20;

/// The number of genotypes of a ploidy, or more than `max_genotypes`.
std::size_t genotype_count(std::size_t alleles, std::size_t ploidy) {
    std::size_t count = 1;
    for (std::size_t i = 0; i < ploidy && count <= max_genotypes; ++i)
        count = count * (alleles + i) / (i + 1);
    return count;
}

/// VCF lists genotypes by their highest allele, then by their next highest, and so on.
std::size_t genotype_index(std::vector<std::size_t> alleles) {
    std::ranges::sort(alleles);
    std::size_t index = 0;
    for (std::size_t i = 0; i < alleles.size(); ++i) index += genotype_count(alleles[i], i + 1);
    return index;
}

void step_to_next_genotype(std::vector<std::size_t>& alleles) {
    std::size_t i = 0;
    for (; i + 1 < alleles.size() && alleles[i] == alleles[i + 1]; ++i) alleles[i] = 0;
    ++alleles[i];
}

/// The alleles of a genotype such as `0|1`. VCF 4.4 may put a separator before the first, which is then
/// empty.
std::vector<std::string_view> called_alleles(std::string_view genotype) {
    std::vector<std::string_view> alleles;
    for (std::size_t end = 0; end != std::string_view::npos; genotype.remove_prefix(end + 1)) {
        end = genotype.find_first_of("/|");
        alleles.push_back(genotype.substr(0, end));
    }
    return alleles;
}

/// Whether a key is the name itself, or the name for one population, as in `AF_nfe` and `EUR_AF`.
bool is_form_of(std::string_view key, std::string_view name) {
    return std::ranges::count(split_items(key, '_'), name) > 0;
}

std::string comma_list(const std::vector<std::string_view>& values) {
    return values.empty() ? "." : fmt::format("{}", fmt::join(values, ","));
}

}  // namespace

AlleleFields::AlleleFields(const VcfReader& reader, const VcfRecord& record, AlleleSources sources,
                           std::size_t old_count)
    : reader_(reader), record_(record), sources_(std::move(sources)), old_count_(old_count) {
    if (record.columns.size() > VcfRecord::format)
        format_keys_ = split_items(record.columns[VcfRecord::format], ':');
}

std::optional<std::string> AlleleFields::info(std::string_view key, std::string_view values) {
    // samtools counts the reads for the reference, by strand, and then those for all other alleles.
    if (const Values reads = split_items(values, ',');
        key == "DP4" && reads.size() == 4 && sources_[0] != 0) {
        if (old_count_ > 2 || !sources_[0]) return std::string(missing());
        return comma_list({reads[2], reads[3], reads[0], reads[1]});
    }
    std::optional<double> total;
    if (is_form_of(key, "AF") || key == "MLEAF") total = 1;
    if (is_form_of(key, "AC") || key == "MLEAC") {
        std::string total_key(key == "MLEAC" ? "AC" : key);
        total_key.replace(total_key.starts_with("AC") ? 0 : total_key.find("_AC") + 1, 2, "AN");
        total = parse_real(record_.info_value(total_key).value_or(""));
    }
    return rewritten(reader_.value_per(VcfRecord::info, key), values, total, 2);
}

std::optional<std::string> AlleleFields::sample(std::string_view column) {
    const Values fields = split_items(column, ':');
    if (fields.size() > format_keys_.size()) return std::nullopt;
    std::size_t ploidy = 2;
    std::string text;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string_view key = format_keys_[i];
        if (key == "GT" && fields[i] != ".")
            ploidy = std::ranges::count_if(called_alleles(fields[i]), [](auto a) { return !a.empty(); });
        const auto total = key == "DS"   ? std::optional(static_cast<double>(ploidy))
                           : key == "AF" ? std::optional(1.0)
                                         : std::nullopt;
        const auto field =
            key == "GT" ? genotype(fields[i])
                        : rewritten(reader_.value_per(VcfRecord::format, key), fields[i], total, ploidy);
        if (!field) return std::nullopt;
        text.append(i > 0 ? ":" : "").append(*field);
    }
    return text;
}

std::optional<std::string> AlleleFields::rewritten(ValuePer per, std::string_view text,
                                                   std::optional<double> total, std::size_t ploidy) {
    if (per == ValuePer::something_else || text == ".") return std::string(text);
    const Values values = split_items(text, ',');
    if (per == ValuePer::genotype) return per_genotype(values, ploidy);
    if (values.size() != old_count_ - (per == ValuePer::alternative ? 1 : 0)) return std::nullopt;
    if (per == ValuePer::alternative) return per_alternative(values, total);
    Values moved;
    for (const auto& source : sources_) moved.push_back(source ? values[*source] : ".");
    return comma_list(moved);
}

std::optional<std::string> AlleleFields::genotype(std::string_view text) const {
    std::vector<std::string> alleles;
    for (const std::string_view allele : called_alleles(text)) {
        if (allele == "." || allele.empty()) {
            alleles.emplace_back(allele);
            continue;
        }
        const auto number = parse_integer(allele);
        if (!number) return std::nullopt;
        const auto found = std::ranges::find(sources_, std::optional<std::size_t>(*number));
        if (found == sources_.end()) return std::nullopt;
        alleles.push_back(std::to_string(found - sources_.begin()));
    }
    // The order means nothing without phase, and people look for 0/1.
    if (text.find_first_of("|.") == std::string_view::npos)
        std::ranges::sort(alleles, {}, [](const std::string& a) { return std::pair(a.size(), a); });
    std::string result = alleles[0];
    for (std::size_t i = 1, at = 0; i < alleles.size(); ++i, ++at) {
        at = text.find_first_of("/|", at);
        result.append(1, text[at]).append(alleles[i]);
    }
    return result;
}

std::string AlleleFields::per_alternative(const Values& values, std::optional<double> total) {
    for (const std::string_view value : values) {
        const auto number = parse_real(value);
        total = total && number ? std::optional(*total - *number) : std::nullopt;
    }
    // Rounding takes away what the subtraction left of a value that is 0.
    constexpr double precision = 1e12;
    const std::string rest =
        total ? fmt::format("{:.12g}", std::max(0.0, std::round(*total * precision) / precision)) : "";
    Values moved;
    for (std::size_t i = 1; i < sources_.size(); ++i)
        moved.push_back(*sources_[i] > 0 ? values[*sources_[i] - 1] : total ? rest : missing());
    return comma_list(moved);
}

std::optional<std::string> AlleleFields::per_genotype(const Values& values, std::size_t ploidy) {
    // Some callers give diploid likelihoods with a haploid genotype.
    if (genotype_count(old_count_, ploidy) != values.size()) {
        for (ploidy = 1; ploidy <= max_ploidy && genotype_count(old_count_, ploidy) != values.size();)
            ++ploidy;
    }
    const std::size_t count = genotype_count(sources_.size(), ploidy);
    if (ploidy == 0 || ploidy > max_ploidy || std::max(count, values.size()) > max_genotypes)
        return std::nullopt;
    Values moved;
    for (std::vector<std::size_t> alleles(ploidy); moved.size() < count; step_to_next_genotype(alleles)) {
        std::vector<std::size_t> old_alleles;
        for (const std::size_t allele : alleles) {
            if (sources_[allele]) old_alleles.push_back(*sources_[allele]);
        }
        moved.push_back(old_alleles.size() == ploidy ? values[genotype_index(std::move(old_alleles))] : ".");
    }
    return comma_list(moved);
}

std::string_view AlleleFields::missing() {
    has_lost_values_ = true;
    return ".";
}

bool has_reference_genotype(const VcfRecord& record) {
    if (record.columns.size() <= VcfRecord::first_sample ||
        split_items(record.columns[VcfRecord::format], ':')[0] != "GT")
        return false;
    return std::any_of(
        record.columns.begin() + VcfRecord::first_sample, record.columns.end(), [](std::string_view sample) {
            return std::ranges::count(called_alleles(sample.substr(0, sample.find(':'))), "0") > 0;
        });
}

}  // namespace orthoweave
