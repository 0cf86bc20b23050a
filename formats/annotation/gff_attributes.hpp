#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace orthoweave {

/// Builds the ninth column of GFF3 or of GTF, from new values and from the attributes of a row in either.
class GffAttributeList {
public:
    explicit GffAttributeList(bool is_gtf) : is_gtf_(is_gtf) {}

    /// The value is plain text. An empty one is left out.
    void add(std::string_view key, std::string_view value);
    /// Adds the attributes of a ninth column, except those with the given keys. Within one format their
    /// values stay as they were written.
    void add_all(std::string_view column, std::span<const std::string_view> except);

    std::string text() const;

private:
    void add_written(std::string_view key, std::string value);

    bool is_gtf_;
    std::vector<std::pair<std::string, std::string>> items_;  // with the values as they will be written
};

}  // namespace orthoweave
