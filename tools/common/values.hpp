#pragma once

#include <vector>

#include "lib/core/text.hpp"
#include "lib/core/values.hpp"

namespace orthoweave {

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

}  // namespace orthoweave
