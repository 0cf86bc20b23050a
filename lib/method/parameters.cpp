#include "lib/method/parameters.hpp"

#include <fmt/core.h>

#include "lib/core/error.hpp"
#include "lib/method/parameter_specs.hpp"
#include "lib/method/presets.hpp"

namespace orthoweave {

Parameters Parameters::from(const Settings& settings) {
    // A derived parameter comes after those that it follows from.
    Parameters parameters;
    for (const ParameterSpec& parameter : parameter_specs()) {
        const auto found = settings.find(parameter.name);
        const bool is_set = found != settings.end() && !found->second.empty();
        try {
            if (is_set) parameter.parse(parameters, found->second);
        } catch (const UsageError& error) {
            throw UsageError(fmt::format("{}: {}", parameter.name, error.what()));
        }
        if (!is_set && parameter.derive) parameter.derive(parameters);
    }
    return parameters;
}

void Parameters::describe(Settings& settings, Settings& derived) const {
    derived.clear();
    std::erase_if(settings, [](const auto& setting) { return setting.second.empty(); });
    for (const ParameterSpec& parameter : parameter_specs()) {
        const bool follows = parameter.derive && !settings.contains(parameter.name);
        if (std::string value = parameter.print(*this); !value.empty()) {
            (follows ? derived : settings)[std::string(parameter.name)] = std::move(value);
        }
    }
}

Parameters Parameters::preset(std::string_view name) {
    return from(preset_settings(name)).with({{"mask", "auto"}, {"adjust", "yes"}});
}

Parameters Parameters::with(const Settings& settings) const {
    Parameters changed = *this;
    for (const ParameterSpec& parameter : parameter_specs()) {
        if (const auto found = settings.find(parameter.name); found != settings.end())
            parameter.parse(changed, found->second);
    }
    return changed;
}

}  // namespace orthoweave
