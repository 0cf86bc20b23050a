#include "tools/common/runner.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "formats/io/overwrite_guard.hpp"
#include "lib/core/error.hpp"
#include "lib/core/simd.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/significance.hpp"

namespace orthoweave {
namespace {

constexpr int exit_bad_data = 1;
constexpr int exit_bad_usage = 2;

extern "C" void discard_and_die(int signal_number) {
    OutputFile::discard_unfinished();
    std::signal(signal_number, SIG_DFL);
    std::raise(signal_number);
}

void handle_signals() {
    for (const int signal_number : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) {
        // One that is ignored, as under nohup, stays so.
        if (std::signal(signal_number, discard_and_die) == SIG_IGN) std::signal(signal_number, SIG_IGN);
    }
    std::signal(SIGPIPE, discard_and_die);
    std::signal(SIGXFSZ, SIG_IGN);  // the write then fails, and is reported
}

void apply_simd_cap() {
    const char* level = std::getenv("ORTHOWEAVE_SIMD");
    try {
        if (level != nullptr && *level != '\0') cap_simd_level(level);
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("ORTHOWEAVE_SIMD: {}", error.what()));
    }
}

}  // namespace

int Runner::run(const std::function<void()>& body) {
    const auto fail = [&](std::string_view message, int status) {
        console_.end_progress(false);
        console_.say(message);
        writers_.clear();
        outputs_.clear();
        return status;
    };
    try {
        handle_signals();
        guard_against_overwriting();
        apply_simd_cap();
        body();
        finish_writers();
        // The first output goes last: whoever sees it whole can rely on the others.
        for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) output->close();
        for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) output->commit();
        console_.end_progress(true);
        return EXIT_SUCCESS;
    } catch (const UsageError& error) {
        return fail(error.what(), exit_bad_usage);
    } catch (const std::bad_alloc&) {
        return fail("out of memory; allow the job more, or set a lower --memory", exit_bad_data);
    } catch (const std::exception& error) {
        return fail(error.what(), exit_bad_data);
    }
}

OutputFile& Runner::open_side_output(const std::string& path) {
    std::error_code ignored;
    const std::string place =
        path == "-"
            ? path
            : std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored).string();
    if (place != "/dev/null" && !place.empty() && std::ranges::count(output_paths_, place) > 0) {
        throw UsageError(
            fmt::format("{}: two outputs cannot both go there", path == "-" ? "standard output" : path));
    }
    note_output(path);
    output_paths_.push_back(place);
    return outputs_.emplace_back(path, context(0).threads);
}

RecordWriter& Runner::open_writer(OutputFile& file, const FormatChoice& format, const WriteRequest& request) {
    if (!format.format->holds(request.header.kind)) {
        throw UsageError(fmt::format("{} cannot be written as {}; choose another --format",
                                     describe(request.header.kind), format.format->name));
    }
    if (format.format->name == "stream" && file.is_terminal())
        throw UsageError("the stream is binary; pipe it on, or use -o");
    WriteRequest versioned = request;
    versioned.program_version = project_version();
    return *writers_.emplace_back(open_with_significance(
        file, format, std::move(versioned), [this](const std::string& message) { note(message); }));
}

void Runner::finish_writers() {
    for (const auto& writer : writers_) writer->finish();
    writers_.clear();
}

Context Runner::context(std::uint64_t memory) {
    const Allowance allowed = Allowance::of_this_process();
    return {threads_ > 0 ? threads_ : std::min(allowed.cores, max_threads),
            memory > 0 ? memory : allowed.memory / 2,
            [this](double share_done) { console_.progress(share_done); }};
}

void refuse_terminal_input(const std::string& path) {
    if (path == "-" && isatty(STDIN_FILENO) != 0) throw UsageError("give a file, or pipe one in; see --help");
}

std::string version_line(std::string_view tool_name) {
    return fmt::format("{} (Orthoweave) {}, {}\n", tool_name, project_version(), simd_level());
}

std::string_view project_version() { return ORTHOWEAVE_VERSION; }

}  // namespace orthoweave
