#pragma once

#include "tools/common/tool_input.hpp"
#include "tools/common/tool_output.hpp"

namespace orthoweave {

/// The runner with our conventions for flags, input and output. A tool's `main` tells the three parts what it
/// takes and gives, and then calls `run` with a body that wires a stage to them.
class Tool : public Runner {
public:
    explicit Tool(const ToolInfo& info) : Runner(info.name), command_line_(info) {}

    CommandLine& command_line() { return command_line_; }
    ParameterFlags& flags() { return flags_; }
    ToolInput& input() { return input_; }
    ToolOutput& output() { return output_; }

    /// Gives the exit status.
    int run(int argc, const char* const* argv, const std::function<void()>& body);

    // Within the body.

    const Parameters& parameters() const { return flags_.parameters(); }
    Context context() { return Runner::context(parameters().memory); }

private:
    CommandLine command_line_;
    ParameterFlags flags_{command_line_};
    ToolInput input_{*this, command_line_, flags_};
    ToolOutput output_{*this, command_line_, flags_, input_};
};

}  // namespace orthoweave
