#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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

// Handlers for `CommandLine::option` that store a value.

template <class Integer>
auto set_integer(Integer& variable, std::int64_t min, std::int64_t max) {
    return [&variable, min, max](std::string_view text) {
        variable = static_cast<Integer>(integer_value(text, min, max));
    };
}

inline auto set_real(double& variable, double min, double max) {
    return [&variable, min, max](std::string_view text) { variable = real_value(text, min, max); };
}

inline auto set_length(Position& variable, Position min) {
    return [&variable, min](std::string_view text) { variable = length_value(text, min, max_position); };
}

inline auto set_text(std::string& variable) {
    return [&variable](std::string_view text) { variable = text; };
}

inline auto set_true(bool& variable) {
    return [&variable] { variable = true; };
}

/// The names are in the order of the enumeration.
template <class Enumeration>
auto set_choice(Enumeration& variable, std::vector<std::string_view> names) {
    return [&variable, names = std::move(names)](std::string_view text) {
        variable = static_cast<Enumeration>(choice_value(text, names));
    };
}

bool same_but_for_case(std::string_view a, std::string_view b);

}  // namespace orthoweave
