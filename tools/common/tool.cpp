#include "tools/common/tool.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "formats/io/compress.hpp"
#include "formats/sequence/sequence_file.hpp"
#include "lib/core/error.hpp"
#include "lib/core/simd.hpp"
#include "tools/common/presets.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {
namespace {

constexpr int exit_bad_data = 1;
constexpr int exit_bad_usage = 2;
constexpr int max_threads = 1024;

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

void overlay(Settings& settings, const Settings& stronger) {
    for (const auto& [name, value] : stronger) settings[name] = value;
}

std::vector<std::string_view> format_names(RecordKind kind) {
    std::vector<std::string_view> names;
    for (const RecordFormat* format : formats_for(kind)) names.push_back(format->name);
    return names;
}

const RecordFormat* format_named(std::string_view name, RecordKind kind) {
    return formats_for(kind)[choice_value(name, format_names(kind))];
}

void refuse_terminal_input(const std::string& path) {
    if (path == "-" && isatty(STDIN_FILENO) != 0) throw UsageError("give a file, or pipe one in; see --help");
}

}  // namespace

Tool::Tool(const ToolInfo& info) : command_line_(info), console_(info.name) {}

void Tool::take_parameters(std::initializer_list<ParameterGroup> groups) {
    for (const ParameterGroup group : groups) {
        if (group == ParameterGroup::scores) {
            takes_scores_ = true;
            command_line_.option(
                "--preset", "NAME", "A set of parameters: near, medium, far, blastz2003 or tight",
                [this](const std::string& name) { preset_settings_ = preset_settings(name); });
            command_line_.option("--scores", "FILE|NAME",
                                 "A score file, or HOXD70, HoxD55 or human_chimp.v2 [HOXD70]",
                                 set_text(scores_));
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

void Tool::take_records() {
    command_line_.argument("INPUT", "A stream or its text form; - or none for standard input", input_path_);
    command_line_.start_section("Input");
    command_line_.option("--target", "FILE", "The target's sequences, if the input lacks them",
                         set_text(target_path_));
    command_line_.option("--query", "FILE", "The query's sequences, likewise", set_text(query_path_));
    command_line_.flag("--allow-empty", "Take an input of no bytes as no records",
                       [this] { allow_empty_ = true; });
}

void Tool::give_text() {
    command_line_.start_section("Output", false);
    command_line_.option("-o,--output", "FILE", "Write here, and only if all goes well",
                         [this](const std::string& path) {
                             if (path.empty()) throw UsageError("the name is empty");
                             output_path_ = path;
                         });
}

void Tool::give_records(RecordKind kind, std::string_view default_format) {
    output_kind_ = kind;
    default_format_ = default_format;
    give_text();
    command_line_.option(
        "--format", "NAME",
        fmt::format("{} [by the extension of -o, else {}]", fmt::join(format_names(kind), ", "),
                    default_format.empty() ? "stream" : default_format),
        [this, kind](const std::string& name) { format_ = format_named(name, kind); });
    command_line_.flag("--no-sequences", "Leave the bases out of the stream",
                       [this] { with_sequences_ = false; });
}

void Tool::give_records_like_input(std::string_view default_format) {
    give_records(RecordKind::hsps, default_format);
    output_like_input_ = true;
}

void Tool::take_temporary_folder() {
    const char* preferred = std::getenv("TMPDIR");
    temporary_folder_ = preferred != nullptr && *preferred != '\0' ? preferred : "/tmp";
    command_line_.start_section("Input", false);
    command_line_.option("--tmp-dir", "FOLDER", "Where to sort what exceeds --memory [$TMPDIR, else /tmp]",
                         set_text(temporary_folder_));
}

void Tool::add_common_flags() {
    command_line_.start_section("General", false);
    command_line_.option("--threads", "N", "Threads to use [the cores that are allowed]",
                         set_integer(threads_, 1, max_threads));
    take_parameters({ParameterGroup::resources});
    command_line_.flag("--progress", "Report progress in plain lines",
                       [this] { console_.use_plain_progress(); });
}

int Tool::run(int argc, const char* const* argv, const std::function<void()>& body) {
    const auto fail = [&](std::string_view message, int status) {
        console_.end_progress(false);
        console_.say(message);
        writer_.reset();
        outputs_.clear();
        return status;
    };
    try {
        handle_signals();
        apply_simd_cap();
        add_common_flags();
        if (!command_line_.parse(argc, argv)) return EXIT_SUCCESS;
        gather_settings();
        open_main_output();
        body();
        finish();
        return EXIT_SUCCESS;
    } catch (const UsageError& error) {
        return fail(error.what(), exit_bad_usage);
    } catch (const std::bad_alloc&) {
        return fail("out of memory; allow the job more, or set a lower --memory", exit_bad_data);
    } catch (const std::exception& error) {
        return fail(error.what(), exit_bad_data);
    }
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

/// Before the work starts, so that a bad path costs no time.
void Tool::open_main_output() {
    std::string path = output_path_.empty() ? "-" : output_path_;
    if (output_path_.empty() && !default_stem_.empty()) {
        if (format_ == nullptr) format_ = format_named(default_format_, output_kind_.value());
        path = default_stem_ + std::string(format_->extensions.front());
    }
    if (output_kind_ && format_ == nullptr) {
        format_ = format_of_path(path);
        if (format_ != nullptr && std::ranges::count(format_->kinds, *output_kind_) == 0) {
            throw UsageError(fmt::format("{}: {} cannot be written as {}; use another extension, or --format",
                                         path, describe(*output_kind_), format_->name));
        }
    }
    const bool on_terminal = open_side_output(path).is_terminal();
    if (!output_kind_) return;
    const auto formats = formats_for(*output_kind_);
    if (format_ == formats[0] && on_terminal) throw UsageError("the stream is binary; pipe it on, or use -o");
    if (format_ == nullptr) {
        format_ = default_format_.empty() ? formats[on_terminal ? 1 : 0]
                                          : format_named(default_format_, *output_kind_);
    }
}

Context Tool::context() {
    const Allowance allowed = Allowance::of_this_process();
    return {threads_ > 0 ? threads_ : std::min(allowed.cores, max_threads),
            parameters_.memory > 0 ? parameters_.memory : allowed.memory / 2,
            [this](double share_done) { console_.progress(share_done); }};
}

GenomePair Tool::read_genomes(const std::string& target_path, const std::string& query_path) {
    const auto read = [&](const std::string& path) -> std::shared_ptr<const Genome> {
        if (path.empty()) return nullptr;
        refuse_terminal_input(path);
        auto genome = std::make_shared<Genome>(read_genome(path, warner()));
        if (parameters_.unmask) genome->unmask();
        return genome;
    };
    if (target_path == "-" && query_path == "-")
        throw UsageError("the target and the query cannot both be standard input");
    const auto target = read(target_path);
    const auto query = query_path == target_path || (query_path.empty() && parameters_.seed.self)
                           ? target
                           : read(query_path);
    return {target, query && parameters_.reverse_query ? std::make_shared<Genome>(query->reversed()) : query};
}

RecordReader& Tool::open_input(RecordKind kind, Needs needs) {
    refuse_terminal_input(input_path_);
    if (input_path_ == "-" && (target_path_ == "-" || query_path_ == "-")) {
        throw UsageError("the records and the sequences cannot both be standard input");
    }
    const auto supply = [&](const Header& header) {
        try {
            if (!header.settings.empty()) upstream_parameters_ = Parameters::from(header.settings);
        } catch (const UsageError& error) {
            throw Error(fmt::format("{}: the header has a bad {}",
                                    input_path_ == "-" ? "standard input" : input_path_, error.what()));
        }
        adopt_header(header);
        return read_genomes(target_path_, query_path_);
    };
    reader_ = open_records(input_path_, {kind, needs == Needs::genomes, allow_empty_, supply, warner()});
    if (takes_scores_ && !upstream_parameters_ && !chosen_settings_.contains("matrix")) {
        note(fmt::format(
            "the input does not say how it was scored, so HOXD70 and gap costs of {} + {}k are assumed; "
            "--scores and --preset change that",
            parameters_.scoring.gap_open, parameters_.scoring.gap_extend));
    }
    return *reader_;
}

Source<Alignment> Tool::alignments_by_target() {
    if (reader_->header().order == "target") return alignments();
    AlignmentSorter by_target = sorter(target_order);
    for_each_record(alignments(), [&](Alignment& alignment) { by_target.add(std::move(alignment)); });
    return by_target.sorted();
}

std::unique_ptr<RecordReader> Tool::open_other_input(const std::string& path) {
    if (path == "-" && input_path_ == "-") throw UsageError("two inputs cannot both be standard input");
    return open_records(path, {.allow_empty = allow_empty_, .warn = warner()});
}

AlignmentSorter Tool::sorter(AlignmentOrder order) {
    // A tool may fill one sorter from another, and other stages of the pipe need memory too.
    return {std::move(order), context().memory / 4, temporary_folder_};
}

bool Tool::output_has_extension(std::string_view extension) const {
    return without_compression_suffix(output_path_).ends_with(extension);
}

OutputFile& Tool::open_side_output(const std::string& path) {
    std::error_code ignored;
    const std::string place =
        path == "-"
            ? path
            : std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored).string();
    if (place != "/dev/null" && !place.empty() && std::ranges::count(output_paths_, place) > 0) {
        throw UsageError(
            fmt::format("{}: two outputs cannot both go there", path == "-" ? "standard output" : path));
    }
    output_paths_.push_back(place);
    return outputs_.emplace_back(path);
}

RecordWriter& Tool::open_writer(const GenomePair& genomes, std::string_view order) {
    header_.kind = output_like_input_ ? reader_->header().kind : output_kind_.value();
    if (std::ranges::count(format_->kinds, header_.kind) == 0) {
        throw UsageError(fmt::format("{} cannot be written as {}; choose another --format",
                                     describe(header_.kind), format_->name));
    }
    header_.order = order;
    header_.commands.push_back(command_line_.recorded_command());
    parameters_.describe_in(header_);
    writer_ = format_->open(main_output(), {header_, genomes, with_sequences_});
    return *writer_;
}

void Tool::finish() {
    if (writer_) writer_->finish();
    // The main output goes last: whoever sees it whole can rely on the others.
    for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) output->close();
    for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) output->commit();
    console_.end_progress(true);
}

}  // namespace orthoweave
