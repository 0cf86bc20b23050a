#pragma once

#include "formats/report.hpp"
#include "formats/sorter.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/parameters.hpp"
#include "tools/common/runner.hpp"

namespace orthoweave {

/// The runner with our conventions for flags, input and output. A tool's `main` says what it takes and gives,
/// and then calls `run` with a body that wires a stage to them.
class Tool : public Runner {
public:
    explicit Tool(const ToolInfo& info);

    // Before `run`.

    CommandLine& command_line() { return command_line_; }
    /// Adds the flags of these groups. With `scores` come `--scores` and `--preset`.
    void take_parameters(std::initializer_list<ParameterGroup> groups);
    /// Adds an argument for the input, and the flags of `take_record_flags`.
    void take_records(
        std::string_view name = "INPUT",
        std::string_view help = "A stream, or any format of records; - or none for standard input");
    /// Adds `--target`, `--query`, `--species` and `--allow-empty`.
    void take_record_flags();
    /// Adds `--tmp-dir`, for `sorter`.
    void take_temporary_folder();
    /// Adds `-o` and the flags of `give_record_flags`. With no default named, it is the stream, or text on a
    /// terminal.
    /// `shown_default` is for the help of a tool whose default is no format of records.
    void give_records(RecordKind kind, std::string_view default_format = {},
                      std::string_view shown_default = {});
    /// The same, for a tool that gives the kind of record that it is given. With no default named, it is the
    /// input's format, or the text form of a stream.
    void give_records_like_input(std::string_view default_format = {});
    /// Adds `-o` alone, for output other than records.
    void give_text();
    /// Adds `-o` and `--format`, for `write_tables`.
    void give_tables();
    /// Adds `--format`, `--no-sequences` and the prefixes of names.
    void give_record_flags(RecordKind kind, std::string_view default_format);
    /// Without `-o`, the records go to this path plus the extension of their format, not to standard output.
    void set_default_output(const std::string& stem) { default_stem_ = stem; }

    /// Gives the exit status.
    int run(int argc, const char* const* argv, const std::function<void()>& body);

    // Within the body.

    /// The defaults, then the input's header, then `--preset`, `--scores` and the other flags.
    const Parameters& parameters() const { return parameters_; }
    /// As the input's header had them; none for another program's output.
    const std::optional<Parameters>& upstream_parameters() const { return upstream_parameters_; }
    /// Empty if there is none.
    const std::string& preset_name() const { return preset_name_; }
    /// As if it were `--scores`, unless the user has chosen a matrix.
    void prefer_scores(const std::string& name);
    /// As if it were a flag.
    void set_parameter(const std::string& name, const std::string& value);
    Context context() { return Runner::context(threads_, parameters_.memory); }

    /// Reads sequences as the parameters say. The same path twice gives one genome.
    GenomePair read_genomes(const std::string& target_path, const std::string& query_path);

    const std::string& input_path() const { return input_path_; }

    enum class Needs { genomes, names_only, names_or_net };
    /// With no kind, any will do.
    RecordReader& open_input(std::optional<RecordKind> kind, Needs needs);
    /// For a tool of several inputs. The first gives the parameters, and a later one closes the last.
    RecordReader& open_input(const std::string& path, std::optional<RecordKind> kind, Needs needs);
    Source<Segment> segments() {
        return [this] { return reader_->read_segments(); };
    }
    Source<Alignment> alignments() { return reader_->alignments(); }
    Source<Alignment> sorted_alignments(AlignmentOrder order);
    /// In `target_order`: sorted, unless the header says that they are.
    Source<Alignment> alignments_by_target();
    /// Alignments besides the main input. They give no parameters.
    std::unique_ptr<RecordReader> open_other_input(const std::string& path, const GenomePair& genomes = {});
    AlignmentSorter sorter(AlignmentOrder order);

    /// `order` goes into the header.
    template <class Record>
    Sink<Record> open_output(const GenomePair& genomes, std::string_view order) {
        return open_writer(main_output(), main_format(), write_request(genomes, order)).sink<Record>();
    }
    /// For a tool whose kind of output shows only as it reads.
    void set_output_kind(RecordKind kind) { output_kind_ = kind; }
    /// For a tool whose default depends on its flags.
    void set_default_format(std::string_view name) { default_format_ = name; }
    /// By `--format`, else the path's extension, else the default.
    FormatChoice format_for(const std::string& path, std::string_view default_format) const;
    WriteRequest write_request(const GenomePair& genomes, std::string_view order) const;
    void write_tables(const std::vector<Table>& tables);
    /// Before any suffix of compression.
    bool output_has_extension(std::string_view extension) const;
    FormatChoice main_format();
    bool has_chosen_format() const {
        return format_.format != nullptr || format_of_path(output_path_) != nullptr;
    }

private:
    void add_common_flags();
    void gather_settings();
    void adopt_header(const Header& header);
    GenomePair read_pair(const std::string& target_path, const std::string& query_path, bool takes_sizes);
    GenomePair supply(const std::string& path, const Header& header);
    void open_main_output();

    CommandLine command_line_;

    std::string preset_name_;
    Settings preset_settings_;
    std::string scores_;
    Settings flag_settings_;
    Settings chosen_settings_;  // the three together
    bool takes_scores_ = false;
    int threads_ = 0;

    std::string input_path_;
    std::string target_path_;
    std::string query_path_;
    std::vector<std::string> species_;
    bool allow_empty_ = false;
    std::string temporary_folder_;

    std::string output_path_;
    std::string default_stem_;
    bool gives_records_ = false;
    std::optional<RecordKind> output_kind_;  // none for the input's
    std::string_view default_format_;
    FormatChoice format_;
    WriteRequest write_flags_;
    std::optional<ReportFormat> table_format_;

    Header header_;
    Parameters parameters_;
    std::optional<Parameters> upstream_parameters_;
    std::optional<GenomePair> supplied_;
    std::unique_ptr<RecordReader> reader_;
};

}  // namespace orthoweave
