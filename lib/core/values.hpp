#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "lib/core/coordinates.hpp"

// The values of flags and settings. Each throws a `UsageError` that says what was expected.
namespace orthoweave {

std::int64_t integer_value(std::string_view text, std::int64_t min, std::int64_t max);
double real_value(std::string_view text, double min, double max);

/// A number of bases, with k, M or G for powers of 1000.
std::int64_t length_value(std::string_view text, std::int64_t min, std::int64_t max);
/// A number of bytes, with K, M, G or T for powers of 1024.
std::uint64_t size_value(std::string_view text);

/// Rounded up, in the same form.
std::string size_text(std::uint64_t bytes);

/// The index of the text among the choices, in any case.
std::size_t choice_value(std::string_view text, std::span<const std::string_view> choices);

/// `name` or `name:start-end`, counted from 1 with the end included, as genome browsers show it. A sequence
/// whose whole name is the text is meant whole.
class NamedRange {
public:
    explicit NamedRange(const std::string& text);
    /// Empty for any other sequence.
    Interval span_in(std::string_view sequence) const;

private:
    std::string text_;
    std::string name_;
    Interval span_{0, max_position};
};

}  // namespace orthoweave
