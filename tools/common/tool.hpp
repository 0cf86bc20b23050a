#pragma once

#include <initializer_list>
#include <list>
#include <optional>

#include "formats/records.hpp"
#include "formats/sorter.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/console.hpp"
#include "tools/common/parameters.hpp"

namespace orthoweave {

/// The one runner. A tool's `main` says what it takes and gives, and then calls `run` with a body that wires
/// a stage to them. Outputs appear under their names only if the body returns.
class Tool {
public:
    explicit Tool(const ToolInfo& info);

    // Before `run`.

    CommandLine& command_line() { return command_line_; }
    /// Adds the flags of these groups. With `scores` come `--scores` and `--preset`.
    void take_parameters(std::initializer_list<ParameterGroup> groups);
    /// Adds the INPUT argument, `--target`, `--query` and `--allow-empty`.
    void take_records();
    /// Adds `-o`, `--format` and `--no-sequences`. With no default named, it is the stream, or text on a
    /// terminal.
    void give_records(RecordKind kind, std::string_view default_format = {});
    /// The same, for a tool that gives HSPs if it is given HSPs, and else alignments.
    void give_records_like_input(std::string_view default_format = {});
    /// Adds `--tmp-dir`, for `sorter`.
    void take_temporary_folder();
    /// Adds `-o` alone, for output other than records.
    void give_text();
    /// Without `-o`, the records go to this path plus the extension of their format, not to standard output.
    void set_default_output(const std::string& stem) { default_stem_ = stem; }

    /// Gives the exit status.
    int run(int argc, const char* const* argv, const std::function<void()>& body);

    // Within the body.

    /// The defaults, then the input's header, then `--preset`, `--scores` and the other flags.
    const Parameters& parameters() const { return parameters_; }
    /// As the input's header had them; none for another program's output.
    const std::optional<Parameters>& upstream_parameters() const { return upstream_parameters_; }
    Context context();

    /// Reads sequences as the parameters say. The same path twice gives one genome.
    GenomePair read_genomes(const std::string& target_path, const std::string& query_path);

    enum class Needs { genomes, names_only };
    RecordReader& open_input(RecordKind kind, Needs needs);
    Source<Segment> segments() {
        return [this] { return reader_->read_segments(); };
    }
    Source<Alignment> alignments() { return reader_->alignments(); }
    /// In `target_order`: sorted, unless the header says that they are.
    Source<Alignment> alignments_by_target();
    /// Alignments besides the main input. They take no sequences and give no parameters.
    std::unique_ptr<RecordReader> open_other_input(const std::string& path);

    AlignmentSorter sorter(AlignmentOrder order);

    /// `order` goes into the header.
    template <class Record>
    Sink<Record> open_output(const GenomePair& genomes, std::string_view order) {
        return [&writer = open_writer(genomes, order)](std::span<const Record> records) {
            writer.write(records);
        };
    }
    OutputFile& main_output() { return outputs_.front(); }
    /// Before any suffix of compression.
    bool output_has_extension(std::string_view extension) const;
    OutputFile& open_side_output(const std::string& path);

    void warn(const std::string& message) { console_.say("warning: " + message); }
    void note(const std::string& message) { console_.say("note: " + message); }
    Warn warner() {
        return [this](const std::string& message) { warn(message); };
    }

private:
    void add_common_flags();
    void gather_settings();
    void adopt_header(const Header& header);
    void open_main_output();
    RecordWriter& open_writer(const GenomePair& genomes, std::string_view order);
    void finish();

    CommandLine command_line_;
    Console console_;

    Settings preset_settings_;
    std::string scores_;
    Settings flag_settings_;
    Settings chosen_settings_;  // the three together
    bool takes_scores_ = false;
    int threads_ = 0;

    std::string input_path_ = "-";
    std::string target_path_;
    std::string query_path_;
    bool allow_empty_ = false;
    std::string temporary_folder_;

    std::string output_path_;
    std::string default_stem_;
    std::vector<std::string> output_paths_;
    std::optional<RecordKind> output_kind_;
    bool output_like_input_ = false;
    std::string_view default_format_;
    const RecordFormat* format_ = nullptr;
    bool with_sequences_ = true;

    Header header_;
    Parameters parameters_;
    std::optional<Parameters> upstream_parameters_;
    std::unique_ptr<RecordReader> reader_;
    std::list<OutputFile> outputs_;
    std::unique_ptr<RecordWriter> writer_;
};

}  // namespace orthoweave
