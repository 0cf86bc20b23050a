#pragma once

#include <functional>
#include <span>
#include <string>

#include "lib/method/parameters.hpp"

// The table of parameters, from which the flags and the settings in a header are both made.

namespace orthoweave {

/// The stages whose parameters a tool offers as flags.
enum class ParameterGroup { scores, gaps, words, seed, extend, gapped, inherited, inner, chains, resources };

/// One parameter: its flag, and how it is read from and written as text.
struct ParameterSpec {
    std::string_view name;
    char letter;                  // BLASTZ's, or 0
    std::string_view value_name;  // empty for a switch
    ParameterGroup group;
    std::string_view help;  // empty if only a score file sets it
    std::function<void(Parameters&, std::string_view)> parse;
    std::function<std::string(const Parameters&)> print;
    std::function<void(Parameters&)> derive{};  // where the default depends on other parameters
};

std::span<const ParameterSpec> parameter_specs();

/// What the inner search takes over from the outer stages is in their groups, and also in `inherited`.
bool belongs_to(const ParameterSpec& parameter, ParameterGroup group);

/// Throws a `UsageError` if the value does not suit the parameter.
void check_setting(const std::string& name, const std::string& value);

}  // namespace orthoweave
