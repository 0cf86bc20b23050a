#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace orthoweave {

/// With each control character made a `?`, so that text from a file cannot break a line or steer a terminal.
std::string on_one_line(std::string_view text);

/// All that a tool says on standard error.
class Console {
public:
    explicit Console(std::string_view tool_name);

    void use_plain_progress() { plain_progress_ = true; }

    /// `tool: message`
    void say(std::string_view message);
    /// A bar on a terminal, or lines if they were asked for.
    void progress(double share_done);
    void end_progress(bool succeeded);

private:
    using Clock = std::chrono::steady_clock;

    void clear_bar();

    std::string tool_name_;
    bool on_terminal_;
    bool plain_progress_ = false;
    bool bar_shown_ = false;
    bool progress_started_ = false;
    double first_share_ = 0;
    Clock::time_point launched_ = Clock::now();
    Clock::time_point first_progress_;
    Clock::time_point next_update_;
};

}  // namespace orthoweave
