#pragma once

#include "formats/text/record_lines.hpp"
#include "lib/core/columns.hpp"

// CIGAR strings and tags, which PAF and SAM share.

namespace orthoweave {

/// As in 25M2D23M.
std::string cigar_text(std::span<const Operation> operations);

/// Builds an alignment from its runs of columns.
struct CigarWalk {
    Alignment alignment;
    Point at;
    Position gap_columns = 0;

    /// Takes M, =, X, D, N, I and P.
    void step(char code, Position length, const RecordLines& lines);
};

/// Passes on the letter and length of each operation.
void parse_cigar(std::string_view text, const RecordLines& lines,
                 const std::function<void(char, Position)>& take);

/// The value of a tag such as `AS:i:`.
std::optional<std::string_view> find_tag(std::span<const std::string_view> tags,
                                         std::string_view name_and_type);

/// Takes in the tags that `common_tags` writes, and `XS` and `ev`, and finishes the alignment.
Alignment with_common_tags(Alignment alignment, std::span<const std::string_view> tags,
                           const TextInput& input);

/// What PAF and SAM write where there is no mapping quality.
inline constexpr int unknown_quality = 255;
inline int quality_of(const Alignment& alignment) {
    return alignment.remarks.mapping ? alignment.remarks.mapping->quality : unknown_quality;
}
/// From the field of the quality. There is none unless that is a number from 0 to 254.
std::optional<Mapping> stated_mapping(std::string_view quality, bool secondary);
/// From the value of an `ev:f:` tag, or of MAF's `E=`. There is none unless that is a number of at least 0.
std::optional<double> stated_evalue(std::optional<std::string_view> text);
/// To two digits, after a prefix such as the tag's name. Empty if the alignment has none.
std::string evalue_text(std::string_view prefix, const Alignment& alignment);

/// `AS`, `NM`, and where they apply `oi` and `ts`, each after a tab.
std::string common_tags(const Alignment& alignment, const ColumnCounts& counts);

}  // namespace orthoweave
