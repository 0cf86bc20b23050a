#pragma once

#include "formats/header.hpp"
#include "formats/io/input_file.hpp"
#include "lib/method/parameter_specs.hpp"
#include "tools/common/command_line.hpp"

namespace orthoweave {

/// A tool's parameters: the defaults, then the input's header, then `--preset`, `--scores` and the other
/// flags.
class ParameterFlags {
public:
    explicit ParameterFlags(CommandLine& command_line) : command_line_(command_line) {}

    /// Adds the flags of these groups. With `scores` come `--scores` and `--preset`.
    void take(std::initializer_list<ParameterGroup> groups);

    // Once the command line has been parsed.

    const Parameters& parameters() const { return parameters_; }
    /// As the input's header had them; none for another program's output.
    const std::optional<Parameters>& upstream() const { return upstream_; }
    /// Empty if there is none.
    const std::string& preset_name() const { return preset_name_; }
    /// Whether `--scores` was given.
    bool has_scores() const { return !scores_.empty(); }
    /// As if it were `--scores`, unless the user has chosen a matrix.
    void prefer_scores(const std::string& name);
    /// Whether the parameter has been set by a flag of its own.
    bool has_flag(std::string_view name) const { return of_flags_.contains(name); }
    /// As if it were a flag.
    void set(const std::string& name, const std::string& value);

    // For the other parts of a `Tool`.

    void gather(const Warn& warn);
    /// Takes in the header of the first input, and the parameters that it states.
    void adopt(const Header& header, std::optional<Parameters> stated);
    /// Whether the tool needs scores, and neither the user nor the input has given any.
    bool assumes_scores() const { return takes_scores_ && !upstream_ && !chosen_.contains("matrix"); }
    /// The parameters and the commands so far, this one included.
    Header output_header() const;

private:
    CommandLine& command_line_;
    Warn warn_;
    bool takes_scores_ = false;

    std::string preset_name_;
    std::string scores_;
    Settings defences_;  // what a tool that searches genomes does unless it is told otherwise
    Settings of_preset_;
    Settings of_flags_;
    Settings chosen_;  // those of the preset, the scores and the flags together

    Header header_;
    Parameters parameters_;
    std::optional<Parameters> upstream_;
};

/// A built-in matrix by its name, in any case; otherwise a score file.
Settings score_settings(const std::string& name_or_path, const Warn& warn);

}  // namespace orthoweave
