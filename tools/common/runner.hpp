#pragma once

#include <list>

#include "formats/records.hpp"
#include "tools/common/console.hpp"

namespace orthoweave {

inline constexpr int max_threads = 1024;

/// The one runner: signals, messages, exit status, and outputs that appear under their names only if all goes
/// well.
class Runner {
public:
    explicit Runner(std::string_view tool_name) : console_(tool_name) {}

    /// Gives the exit status.
    int run(const std::function<void()>& body);

    /// The first is the main output.
    OutputFile& open_side_output(const std::string& path);
    OutputFile& main_output() { return outputs_.front(); }
    /// It is finished when the body returns, or by `finish_writers`.
    RecordWriter& open_writer(OutputFile& file, const FormatChoice& format, const WriteRequest& request);
    void finish_writers();

    /// With 0 for the threads or the memory, what the process is allowed decides.
    void use_threads(int threads) { threads_ = threads; }
    Context context(std::uint64_t memory);
    void use_plain_progress() { console_.use_plain_progress(); }

    void warn(const std::string& message) { console_.say("warning: " + message); }
    void note(const std::string& message) { console_.say("note: " + message); }
    Warn warner() {
        return [this](const std::string& message) { warn(message); };
    }

private:
    Console console_;
    int threads_ = 0;
    std::vector<std::string> output_paths_;
    std::list<OutputFile> outputs_;
    std::vector<std::unique_ptr<RecordWriter>> writers_;
};

/// Throws a `UsageError` if reading the path would wait for the keyboard.
void refuse_terminal_input(const std::string& path);

std::string_view project_version();
/// What `--version` prints.
std::string version_line(std::string_view tool_name);

}  // namespace orthoweave
