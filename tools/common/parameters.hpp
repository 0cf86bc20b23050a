#pragma once

#include <functional>
#include <span>
#include <string>

#include "formats/header.hpp"
#include "lib/core/gap_costs.hpp"
#include "lib/extend/extend.hpp"
#include "lib/gapped/gapalign.hpp"
#include "lib/inner/inner.hpp"
#include "lib/seed/seed.hpp"

namespace orthoweave {

/// Everything that travels in a header, from the first stage to the last.
struct Parameters {
    Scoring scoring;
    bool unmask = false;
    bool reverse_query = false;
    SeedOptions seed;
    ExtendOptions extend;
    GappedOptions gapped;
    InnerOptions inner;
    Score min_chain_score = 1000;
    StandardGapCosts chain_gap_costs = StandardGapCosts::loose;
    std::uint64_t memory = 0;  // 0 if the user has not said

    /// Applies the settings to the defaults. Throws a `UsageError` that names a bad one.
    static Parameters from(const Settings& settings);

    /// Writes each parameter into the header. One that follows from others stays free to change with them,
    /// unless the header sets it already.
    void describe_in(Header& header) const;

    HspGoal hsp_goal() const { return {scoring.matrix, extend.min_score, extend.x_drop}; }
    OuterSearch outer_search() const {
        return {scoring.unrefined(), extend.x_drop, gapped.y_drop, seed.self, seed.thinning};
    }
};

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

/// Each of the stronger settings replaces or joins the others. An empty value stands for the default.
void overlay(Settings& settings, const Settings& stronger);

}  // namespace orthoweave
