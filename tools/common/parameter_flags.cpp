#include "tools/common/parameter_flags.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "formats/score_file.hpp"
#include "lib/core/error.hpp"
#include "lib/method/presets.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

void ParameterFlags::take(std::initializer_list<ParameterGroup> groups) {
    for (const ParameterGroup group : groups) {
        if (group == ParameterGroup::scores) {
            takes_scores_ = true;
            command_line_.option(
                "--preset", "NAME", "A set of parameters: near, medium, far, sensitive, blastz2003 or tight",
                [this](const std::string& name) { of_preset_ = preset_settings(preset_name_ = name); });
            command_line_.option("--scores", "FILE|NAME",
                                 "A score file, or a built-in matrix such as HoxD55 or unit [HOXD70]",
                                 set_text(scores_));
        }
        if (group == ParameterGroup::words) defences_["mask"] = "auto";
        if (group == ParameterGroup::seed) {
            defences_["adjust"] = "yes";
            command_line_.flag("--sensitive",
                               "Find more than lastz does, at some cost in time: --preset sensitive",
                               [this] { of_preset_ = preset_settings(preset_name_ = "sensitive"); });
        }
        for (const ParameterSpec& spec : parameter_specs()) {
            if (!belongs_to(spec, group) || spec.help.empty()) continue;
            const std::string name(spec.name);
            const std::string names =
                spec.letter == 0 ? "--" + name : fmt::format("-{},--{}", spec.letter, name);
            const auto set = [this, name](const std::string& value) {
                check_setting(name, value);
                of_flags_[name] = value;
            };
            if (spec.value_name.empty()) {
                command_line_.flag(names, spec.help, [set] { set("yes"); });
            } else {
                command_line_.option(names, spec.value_name, spec.help, set);
            }
        }
    }
}

void ParameterFlags::gather(const Warn& warn) {
    warn_ = warn;
    chosen_ = defences_;
    if (has_flag("unmask")) chosen_.erase("mask");
    if (has_flag("exhaustive")) chosen_.clear();
    overlay(chosen_, of_preset_);
    if (!scores_.empty()) overlay(chosen_, score_settings(scores_, warn));
    overlay(chosen_, of_flags_);
    adopt({}, upstream_);
}

void ParameterFlags::adopt(const Header& header, std::optional<Parameters> stated) {
    upstream_ = std::move(stated);
    header_ = {.settings = header.settings, .commands = header.commands};
    overlay(header_.settings, chosen_);
    parameters_ = Parameters::from(header_.settings);
}

void ParameterFlags::prefer_scores(const std::string& name) {
    if (chosen_.contains("matrix")) return;
    scores_ = name;
    gather(warn_);
}

void ParameterFlags::set(const std::string& name, const std::string& value) {
    of_flags_[name] = chosen_[name] = header_.settings[name] = value;
    parameters_ = Parameters::from(header_.settings);
}

Header ParameterFlags::output_header() const {
    Header header = header_;
    header.commands.push_back(command_line_.recorded_command());
    // Another program's records that only pass through keep scores of which we know nothing.
    // Nor do the parameters describe the work of a tool that takes none.
    if (takes_scores_ || upstream_) {
        parameters_.describe(header.settings, header.derived);
    } else {
        header.settings.clear();
    }
    return header;
}

Settings score_settings(const std::string& name_or_path, const Warn& warn) {
    if (std::optional<Settings> built_in = built_in_matrix_settings(name_or_path))
        return *std::move(built_in);
    if (name_or_path != "-" && access(name_or_path.c_str(), F_OK) != 0) {
        throw Error(fmt::format("{}: no such score file, and the built-in matrices are {}", name_or_path,
                                fmt::join(built_in_matrix_names(), ", ")));
    }
    return read_score_file(name_or_path, check_setting, warn);
}

}  // namespace orthoweave
