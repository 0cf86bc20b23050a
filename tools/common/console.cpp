#include "tools/common/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace orthoweave {
namespace {

using namespace std::chrono_literals;

// One write a message, so that the stages of a pipe do not mix their lines.
void put(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

std::string duration_text(std::chrono::duration<double> duration) {
    constexpr double longest = 1e9;
    const auto seconds = static_cast<std::int64_t>(std::min(duration.count(), longest));
    if (seconds < 60) return fmt::format("{:.1f} s", duration.count());
    if (seconds < 3600) return fmt::format("{} min {} s", seconds / 60, seconds % 60);
    return fmt::format("{} h {} min", seconds / 3600, seconds / 60 % 60);
}

}  // namespace

std::string on_one_line(std::string_view text) {
    std::string line(text);
    std::ranges::replace_if(
        line, [](unsigned char byte) { return byte < ' ' || byte == 127; }, '?');
    return line;
}

Console::Console(std::string_view tool_name)
    : tool_name_(tool_name), on_terminal_(isatty(STDERR_FILENO) != 0) {}

void Console::say(std::string_view message) {
    clear_bar();
    std::string text(message);
    std::ranges::replace(text, '\t', ' ');
    put(fmt::format("{}: {}\n", tool_name_, on_one_line(text)));
}

void Console::progress(double share_done) {
    if (!plain_progress_ && !on_terminal_) return;
    const Clock::time_point now = Clock::now();
    if (!progress_started_) {
        // The rate counts from here: until now the tool may only have waited for its input.
        progress_started_ = true;
        first_progress_ = now;
        first_share_ = share_done;
        next_update_ = now + 500ms;
    }
    if (now < next_update_ || share_done <= first_share_) return;
    const std::string left =
        duration_text((now - first_progress_) * (1 - share_done) / (share_done - first_share_));
    if (plain_progress_) {
        say(fmt::format("{:.0f}% done, {} left", 100 * share_done, left));
        next_update_ = now + std::clamp<Clock::duration>((now - first_progress_) / 4, 1s, 60s);
        return;
    }
    constexpr int width = 30;
    const std::string bar(static_cast<std::size_t>(std::clamp(share_done, 0.0, 1.0) * width), '#');
    put(fmt::format("\r{}: [{:<{}}] {:3.0f}%, {} left\x1b[K", tool_name_, bar, width, 100 * share_done,
                    left));
    bar_shown_ = true;
    next_update_ = now + 200ms;
}

void Console::end_progress(bool succeeded) {
    clear_bar();
    if (plain_progress_ && succeeded)
        say(fmt::format("done after {}", duration_text(Clock::now() - launched_)));
}

void Console::clear_bar() {
    if (bar_shown_) put("\r\x1b[K");
    bar_shown_ = false;
}

}  // namespace orthoweave
