#include "formats/annotation/gff.hpp"

#include <fmt/core.h>

#include <charconv>

#include "formats/annotation/bed.hpp"
#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t fixed_fields = 8;

std::string percent_decoded(std::string_view text) {
    std::string decoded;
    for (std::size_t i = 0; i < text.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = text.data() + i + 1;
        const bool escaped = text[i] == '%' && i + 2 < text.size() &&
                             std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        decoded += escaped ? static_cast<char>(byte) : text[i];
        if (escaped) i += 2;
    }
    return decoded;
}

/// The attributes may hold blanks, so they are whatever follows the fixed fields.
std::vector<std::string_view> gff_fields(std::string_view line) {
    std::vector<std::string_view> fields = split_columns(line);
    if (fields.size() > fixed_fields + 1) {
        fields.resize(fixed_fields + 1);
        fields.back() = line.substr(fields.back().data() - line.data());
    }
    return fields;
}

}  // namespace

std::string GffRow::sequence() const { return percent_decoded(fields[0]); }

std::vector<std::string> GffRow::values(std::string_view attribute) const {
    std::vector<std::string> found;
    for (const std::string_view pair : split_list(fields.size() > fixed_fields ? fields.back() : "", ';')) {
        if (pair.size() <= attribute.size() || !pair.starts_with(attribute) ||
            (pair[attribute.size()] != '=' && pair[attribute.size()] != ' '))
            continue;
        for (const std::string_view value : split_list(pair.substr(attribute.size() + 1)))
            found.push_back(percent_decoded(unquoted(value)));
    }
    return found;
}

std::string percent_encoded(std::string_view text, bool (*is_reserved)(unsigned char)) {
    std::string encoded;
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool plain = byte >= ' ' && letter != '%' && !is_reserved(byte);
        encoded += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return encoded;
}

bool looks_like_gff(LineReader& lines) {
    auto line = lines.next();
    while (line && is_annotation_comment(*line)) line = lines.next();
    if (!line) return false;
    lines.put_back();
    const auto fields = gff_fields(*line);
    return fields.size() >= fixed_fields && !parse_integer(fields[2]) && parse_integer(fields[3]);
}

std::optional<GffRow> read_gff_row(LineReader& lines) {
    while (const auto line = lines.next()) {
        if (line->starts_with("##FASTA") || line->starts_with('>')) break;
        if (is_annotation_comment(*line)) continue;
        GffRow row{gff_fields(*line)};
        if (row.fields.size() < fixed_fields)
            lines.fail(fmt::format("a GFF row has 9 fields, not {}", row.fields.size()));
        row.span = lines.closed_span(row.fields[3], row.fields[4]);
        return row;
    }
    return std::nullopt;
}

}  // namespace orthoweave
