#pragma once

#include <map>

#include "formats/io/line_reader.hpp"

namespace orthoweave {

/// Whether the input is VCF, or BCF, which is read as VCF. It takes no line from the reader.
bool looks_like_vcf(LineReader& lines);

/// The items between separators, with the empty ones.
std::vector<std::string_view> split_items(std::string_view text, char separator);

/// What a field has one value for.
enum class ValuePer { something_else, alternative, allele, genotype };

/// A record's columns, which are valid until the next is read.
struct VcfRecord {
    enum Column : std::size_t { chrom, pos, id, ref, alt, qual, filter, info, format, first_sample };

    std::vector<std::string_view> columns;
    Position position = 0;  // counted from 1, as in the file

    /// The value of a key of INFO, which is empty for a flag.
    std::optional<std::string_view> info_value(std::string_view key) const;
};

class VcfReader {
public:
    /// Reads the header.
    explicit VcfReader(LineReader& lines);

    /// The lines that start with `##`, of which the first is `##fileformat`.
    const std::vector<std::string>& definitions() const { return definitions_; }
    /// The line that starts with `#CHROM`.
    const std::string& titles() const { return titles_; }
    /// As the header declares it. The usual keys, such as AD, are known even if it does not.
    ValuePer value_per(VcfRecord::Column column, std::string_view key) const;

    std::optional<VcfRecord> next();
    const LineReader& lines() const { return lines_; }

private:
    void declare(std::string_view definition);

    LineReader& lines_;
    std::vector<std::string> definitions_;
    std::string titles_;
    std::size_t column_count_ = 0;
    std::map<std::string, ValuePer, std::less<>> info_keys_;
    std::map<std::string, ValuePer, std::less<>> format_keys_;
};

}  // namespace orthoweave
