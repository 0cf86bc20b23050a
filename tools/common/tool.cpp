#include "tools/common/tool.hpp"

#include <fmt/core.h>

#include "tools/common/presets.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

Tool::Tool(const ToolInfo& info) : Runner(info.name), command_line_(info) {}

void Tool::take_parameters(std::initializer_list<ParameterGroup> groups) {
    for (const ParameterGroup group : groups) {
        if (group == ParameterGroup::scores) {
            takes_scores_ = true;
            command_line_.option(
                "--preset", "NAME", "A set of parameters: near, medium, far, sensitive, blastz2003 or tight",
                [this](const std::string& name) { preset_settings_ = preset_settings(preset_name_ = name); });
            command_line_.option("--scores", "FILE|NAME",
                                 "A score file, or a built-in matrix such as HoxD55 or unit [HOXD70]",
                                 set_text(scores_));
        }
        if (group == ParameterGroup::seed) {
            command_line_.flag("--sensitive",
                               "Find more than lastz does, at some cost in time: --preset sensitive",
                               [this] { preset_settings_ = preset_settings(preset_name_ = "sensitive"); });
        }
        for (const ParameterSpec& spec : parameter_specs()) {
            if (!belongs_to(spec, group) || spec.help.empty()) continue;
            const std::string name(spec.name);
            const std::string names =
                spec.letter == 0 ? "--" + name : fmt::format("-{},--{}", spec.letter, name);
            const auto set = [this, name](const std::string& value) {
                check_setting(name, value);
                flag_settings_[name] = value;
            };
            if (spec.value_name.empty()) {
                command_line_.flag(names, spec.help, [set] { set("yes"); });
            } else {
                command_line_.option(names, spec.value_name, spec.help, set);
            }
        }
    }
}

void Tool::add_common_flags() {
    command_line_.start_section("General", false);
    command_line_.option("--threads", "N", "Threads to use [the cores that are allowed]",
                         set_integer(threads_, 1, max_threads));
    take_parameters({ParameterGroup::resources});
    command_line_.flag("--progress", "Report progress in plain lines", [this] { use_plain_progress(); });
}

int Tool::run(int argc, const char* const* argv, const std::function<void()>& body) {
    return Runner::run([&] {
        add_common_flags();
        if (!command_line_.parse(argc, argv)) return;
        gather_settings();
        open_main_output();
        body();
    });
}

void Tool::gather_settings() {
    chosen_settings_ = preset_settings_;
    if (!scores_.empty()) overlay(chosen_settings_, score_settings(scores_, warner()));
    overlay(chosen_settings_, flag_settings_);
    adopt_header({});
}

void Tool::adopt_header(const Header& header) {
    header_ = {.settings = header.settings, .commands = header.commands};
    overlay(header_.settings, chosen_settings_);
    parameters_ = Parameters::from(header_.settings);
}

void Tool::prefer_scores(const std::string& name) {
    if (chosen_settings_.contains("matrix")) return;
    scores_ = name;
    gather_settings();
}

void Tool::set_parameter(const std::string& name, const std::string& value) {
    flag_settings_[name] = chosen_settings_[name] = header_.settings[name] = value;
    parameters_ = Parameters::from(header_.settings);
}

}  // namespace orthoweave
