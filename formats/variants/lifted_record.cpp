#include "formats/variants/lifted_record.hpp"

#include <fmt/format.h>

#include "formats/variants/allele_fields.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

bool is_spelt(std::string_view allele) {
    return !allele.empty() && allele.find_first_not_of("ACGTNacgtn") == std::string_view::npos;
}

/// These stand for "any other allele" and for one that a deletion removed, and mean the same anywhere.
bool is_placeholder(std::string_view allele) {
    return allele == "*" || allele == "<*>" || allele == "<NON_REF>";
}

bool is_breakend(std::string_view allele) {
    return allele.find_first_of("[]") != std::string_view::npos || allele.starts_with('.') ||
           allele.ends_with('.') || allele == "<BND>" || allele == "<TRA>";
}

/// An interval of offsets such as `-5,20`, as seen from the other strand.
std::string mirrored_offsets(std::string_view text) {
    const std::vector<std::string_view> ends = split_items(text, ',');
    const auto low = parse_integer(ends.front());
    const auto high = parse_integer(ends.back());
    const auto is_offset = [](const auto& value) { return value && *value > -max_position; };
    return ends.size() == 2 && is_offset(low) && is_offset(high) ? fmt::format("{},{}", -*high, -*low) : ".";
}

}  // namespace

LiftableRecord::LiftableRecord(const VcfReader& reader, const VcfRecord& record, RecordId sequence)
    : reader_(reader), record_(record), site_{sequence, record.position - 1}, fault_(read_alleles()) {}

std::optional<LiftFault> LiftableRecord::read_alleles() {
    if (record_.columns[VcfRecord::alt] != ".") alleles_ = split_items(record_.columns[VcfRecord::alt], ',');
    alleles_.insert(alleles_.begin(), record_.columns[VcfRecord::ref]);
    if (!is_spelt(alleles_[0])) return LiftFault::bad_alleles;
    bool has_named = false;
    for (std::size_t i = 0; i < alleles_.size(); ++i) {
        if (is_spelt(alleles_[i])) {
            spelt_.push_back(i);
            std::string& allele = site_.alleles.emplace_back(alleles_[i]);
            std::ranges::transform(allele, allele.begin(), to_upper);
        } else if (is_breakend(alleles_[i])) {
            return LiftFault::breakend;
        } else if (!is_placeholder(alleles_[i])) {
            if (!alleles_[i].starts_with('<')) return LiftFault::bad_alleles;
            has_named = true;
        }
    }
    if (record_.position == 0) return LiftFault::deleted;  // a telomere
    if (has_named) return spelt_.size() > 1 ? LiftFault::bad_alleles : read_extent();
    const auto end = parse_integer(record_.info_value("END").value_or(""));
    if (spelt_.size() == 1 && end > site_.begin + std::ssize(alleles_[0])) return LiftFault::reference_block;
    site_.first_is_unused = record_.info_value(new_reference_key) && !has_reference_genotype(record_);
    return std::nullopt;
}

std::optional<LiftFault> LiftableRecord::read_extent() {
    site_.alleles[0].resize(1);
    const auto end = parse_integer(record_.info_value("END").value_or(""));
    const auto length = parse_integer(split_items(record_.info_value("SVLEN").value_or(""), ',')[0]);
    if (alleles_[1].starts_with("<INS")) {
        site_.extent = 0;
    } else if (end && *end >= record_.position && *end <= max_position) {
        site_.extent = *end - record_.position;
    } else if (!end && length && *length > -max_position && *length < max_position) {
        site_.extent = std::abs(*length);
    }
    return site_.extent ? std::nullopt : std::optional(LiftFault::bad_field);
}

/// The keys of INFO that hold a position or depend on the strand.
std::string LiftableRecord::moved_value(std::string_view key, std::string_view value,
                                        const LiftedSite& lifted) const {
    const Site& site = lifted.site;
    if (key == "END")
        return std::to_string(site.begin + std::ssize(site.alleles[0]) + site.extent.value_or(0));
    if (const auto length = key == "SVLEN" ? parse_integer(value) : std::nullopt) {
        if (site.extent && (length == site_.extent || length == -*site_.extent) && length != 0)
            return std::to_string(*length < 0 ? -*site.extent : *site.extent);
        if (!site.extent && site.alleles.size() == 2 && lifted.sources[0] != 0)
            return std::to_string(std::ssize(site.alleles[1]) - std::ssize(site.alleles[0]));
    }
    if (key == "SVTYPE" && !site.extent && lifted.sources[0] != 0 && (value == "INS" || value == "DEL"))
        return site.alleles.back().size() < site.alleles[0].size() ? "DEL" : "INS";
    if (lifted.strand == Strand::forward) return std::string(value);
    if (key == "AA" && is_spelt(value)) return reverse_complement(value);
    if (key == "CIPOS" || key == "CIEND")
        return mirrored_offsets(record_.info_value(key == "CIPOS" ? "CIEND" : "CIPOS").value_or(value));
    return std::string(value);
}

std::optional<LiftableRecord::Line> LiftableRecord::moved_to(const LiftedSite& lifted,
                                                             std::string_view sequence_name) const {
    std::vector<std::string_view> alleles(lifted.site.alleles.begin(), lifted.site.alleles.end());
    AlleleSources sources;
    for (const auto& source : lifted.sources)
        sources.push_back(source ? std::optional(spelt_[*source]) : std::nullopt);
    // The alleles that are not spelt keep their places, counted from the last.
    for (std::size_t i = alleles_.size() - 1; i > 0; --i) {
        if (is_spelt(alleles_[i])) continue;
        const auto place = std::max<std::ptrdiff_t>(1, std::ssize(alleles) - std::ssize(alleles_) + 1 + i);
        alleles.insert(alleles.begin() + place, alleles_[i]);
        sources.insert(sources.begin() + place, i);
    }
    const std::optional<std::size_t> new_reference = sources[0];
    const bool keeps_order = new_reference == 0;
    AlleleFields fields(reader_, record_, std::move(sources), alleles_.size());

    std::vector<std::string> info;
    for (const std::string_view item : split_list(record_.columns[VcfRecord::info], ';')) {
        const std::string_view key = item.substr(0, item.find('='));
        if (key == "." || key == flipped_key || key == swapped_key || key == new_reference_key) continue;
        if (key == item) {
            info.emplace_back(item);
            continue;
        }
        const std::string moved = moved_value(key, item.substr(key.size() + 1), lifted);
        const auto value = keeps_order || key == "SVLEN" ? moved : fields.info(key, moved);
        if (!value) return std::nullopt;
        info.push_back(fmt::format("{}={}", key, *value));
    }
    if (lifted.strand == Strand::reverse) info.emplace_back(flipped_key);
    if (new_reference > 0) info.push_back(fmt::format("{}={}", swapped_key, *new_reference));
    if (lifted.site.first_is_unused) info.emplace_back(new_reference_key);
    if (info.empty()) info.emplace_back(".");
    if (alleles.size() == 1) alleles.emplace_back(".");

    const auto& columns = record_.columns;
    std::string text =
        fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}", sequence_name, lifted.site.begin + 1,
                    columns[VcfRecord::id], alleles[0], fmt::join(alleles.begin() + 1, alleles.end(), ","),
                    columns[VcfRecord::qual], columns[VcfRecord::filter], fmt::join(info, ";"));
    for (std::size_t i = VcfRecord::format; i < columns.size(); ++i) {
        text += '\t';
        if (keeps_order || i == VcfRecord::format) {
            text += columns[i];
        } else if (const auto sample = fields.sample(columns[i])) {
            text += *sample;
        } else {
            return std::nullopt;
        }
    }
    text += '\n';
    return Line{std::move(text), fields.has_lost_values()};
}

}  // namespace orthoweave
