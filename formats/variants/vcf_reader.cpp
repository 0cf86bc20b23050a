#include "formats/variants/vcf_reader.hpp"

#include <fmt/format.h>

#include "formats/io/compress.hpp"
#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view fixed_titles = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";

/// A spreadsheet puts quotes round a line that has a comma, and doubles those within it.
std::string without_cell_quotes(std::string_view line) {
    if (!line.starts_with("\"#")) return std::string(line);
    std::string text;
    for (std::size_t i = 1; i < line.size(); ++i) {
        if (line[i] == '"' && ++i == line.size()) break;
        text += line[i];
    }
    return text;
}

/// Of a definition such as `##INFO=<ID=AC,Number=A,...>`.
std::string_view attribute(std::string_view definition, std::string_view name) {
    definition.remove_prefix(definition.find('<') + 1);
    for (const std::string_view item : split_list(definition)) {
        if (item.starts_with(name) && item.substr(name.size()).starts_with('='))
            return item.substr(name.size() + 1);
    }
    return {};
}

}  // namespace

bool looks_like_vcf(LineReader& lines) {
    const auto line = lines.next();
    if (!line) return false;
    lines.put_back();
    const std::string first = without_cell_quotes(line->substr(0, 32));
    return first.starts_with("##fileformat=VCF") || first.starts_with("#CHROM\tPOS\t") ||
           without_compression_suffix(lines.file().name()).ends_with(".vcf");
}

std::vector<std::string_view> split_items(std::string_view text, char separator) {
    std::vector<std::string_view> items;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find(separator);
        items.push_back(text.substr(0, end));
    }
    return items;
}

std::optional<std::string_view> VcfRecord::info_value(std::string_view key) const {
    const std::string_view text = columns[info];
    for (std::size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
        if (at > 0 && text[at - 1] != ';') continue;
        const std::string_view rest = text.substr(at + key.size());
        if (rest.empty() || rest[0] == ';') return "";
        if (rest[0] == '=') return rest.substr(0, rest.find(';')).substr(1);
    }
    return std::nullopt;
}

VcfReader::VcfReader(LineReader& lines)
    : lines_(lines),
      info_keys_{{"AC", ValuePer::alternative},
                 {"AF", ValuePer::alternative},
                 {"AD", ValuePer::allele},
                 {"ADF", ValuePer::allele},
                 {"ADR", ValuePer::allele}},
      format_keys_{{"AD", ValuePer::allele},     {"ADF", ValuePer::allele},  {"ADR", ValuePer::allele},
                   {"PL", ValuePer::genotype},   {"GL", ValuePer::genotype}, {"GP", ValuePer::genotype},
                   {"DS", ValuePer::alternative}} {
    while (const auto raw = lines_.next()) {
        const std::string line = without_cell_quotes(*raw);
        if (line.starts_with("##")) {
            declare(definitions_.emplace_back(line));
        } else if (line.starts_with("#CHROM")) {
            const std::vector<std::string_view> titles = split_columns(line);
            titles_ = fmt::format("{}", fmt::join(titles, "\t"));
            if (titles_ != fixed_titles && !titles_.starts_with(fmt::format("{}\tFORMAT", fixed_titles)))
                lines_.fail(
                    "the columns of VCF are #CHROM POS ID REF ALT QUAL FILTER INFO, with tabs between them, "
                    "and then FORMAT and any samples");
            column_count_ = titles.size();
            break;
        } else if (!line.starts_with('#')) {
            lines_.fail("a VCF needs its header, which ends with the line #CHROM POS ID and so on");
        }
    }
    if (titles_.empty()) lines_.file().fail("the header of the VCF is cut short: it has no line #CHROM");
    if (definitions_.empty() || !definitions_.front().starts_with("##fileformat="))
        definitions_.insert(definitions_.begin(), "##fileformat=VCFv4.2");
}

void VcfReader::declare(std::string_view definition) {
    const bool is_info = definition.starts_with("##INFO=<");
    if (!is_info && !definition.starts_with("##FORMAT=<")) return;
    auto& keys = is_info ? info_keys_ : format_keys_;
    const std::string key(attribute(definition, "ID"));
    const std::string_view number = attribute(definition, "Number");
    if (number == "A") keys[key] = ValuePer::alternative;
    if (number == "R") keys[key] = ValuePer::allele;
    if (number == "G") keys[key] = ValuePer::genotype;
    // Older files declare the usual keys with "." or a count, but a single AD is some other depth.
    if (number == "1" &&
        value_per(is_info ? VcfRecord::info : VcfRecord::format, key) != ValuePer::alternative)
        keys.erase(key);
}

ValuePer VcfReader::value_per(VcfRecord::Column column, std::string_view key) const {
    const auto& keys = column == VcfRecord::info ? info_keys_ : format_keys_;
    const auto found = keys.find(key);
    return found == keys.end() ? ValuePer::something_else : found->second;
}

std::optional<VcfRecord> VcfReader::next() {
    auto line = lines_.next();
    while (line && line->starts_with('#')) {
        if (line->starts_with("#CHROM"))
            lines_.fail("a second header starts here; join VCFs with bcftools concat");
        line = lines_.next();
    }
    if (!line) return std::nullopt;
    VcfRecord record{split_columns(*line)};
    if (record.columns.size() != column_count_)
        lines_.fail(fmt::format("the header names {} columns, and this record has {}", column_count_,
                                record.columns.size()));
    record.position = lines_.position(record.columns[VcfRecord::pos], 0);
    return record;
}

}  // namespace orthoweave
