#include "formats/annotation/gff_attributes.hpp"

#include <fmt/core.h>

#include "formats/annotation/gff.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

/// GFF3 keeps the keys that start with a capital for itself, and GTF does not.
std::string gff3_key(std::string_view gtf_key) {
    constexpr std::array<std::string_view, 5> shared{"Name", "Alias", "Note", "Dbxref", "Ontology_term"};
    std::string key(gtf_key);
    if (!key.empty() && is_upper(key.front()) && std::ranges::count(shared, gtf_key) == 0)
        std::ranges::transform(key, key.begin(), to_lower);
    return key;
}

}  // namespace

void GffAttributeList::add_written(std::string_view key, std::string value) {
    // GTF repeats a key for each of its values, where GFF3 makes a list.
    const auto same = is_gtf_
                          ? items_.end()
                          : std::ranges::find_if(items_, [&](const auto& item) { return item.first == key; });
    if (same == items_.end()) {
        items_.emplace_back(key, std::move(value));
    } else {
        same->second += ',' + value;
    }
}

void GffAttributeList::add(std::string_view key, std::string_view value) {
    if (value.empty()) return;
    if (!is_gtf_) {
        return add_written(key, percent_encoded(value, [](unsigned char byte) {
                               return byte == ';' || byte == '=' || byte == '&' || byte == ',';
                           }));
    }
    // GTF has no escapes, so only what would break the row is changed.
    std::string quoted = "\"";
    for (const char letter : value)
        quoted += letter == '"' ? '\'' : static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    add_written(key, quoted + '"');
}

void GffAttributeList::add_all(std::string_view column, std::span<const std::string_view> except) {
    while (const auto attribute = take_attribute(column)) {
        if (attribute->key.empty() || attribute->value.empty() ||
            std::ranges::count(except, attribute->key) > 0)
            continue;
        if (attribute->is_gtf != is_gtf_) {
            for (const std::string& value : attribute->values())
                add(is_gtf_ ? std::string(attribute->key) : gff3_key(attribute->key), value);
        } else {
            const bool is_quoted = is_gtf_ && *std::prev(attribute->value.data()) == '"';
            add_written(attribute->key,
                        is_quoted ? fmt::format("\"{}\"", attribute->value) : std::string(attribute->value));
        }
    }
}

std::string GffAttributeList::text() const {
    std::string column;
    for (const auto& [key, value] : items_) {
        if (!column.empty()) column += is_gtf_ ? ' ' : ';';
        column += is_gtf_ ? fmt::format("{} {};", key, value) : fmt::format("{}={}", key, value);
    }
    return column.empty() ? "." : column;
}

}  // namespace orthoweave
