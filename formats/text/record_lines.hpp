#pragma once

#include <optional>
#include <utility>

#include "formats/header.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/genome.hpp"

// What the text formats share: our `#` lines round the records, and names and positions within them.
namespace orthoweave {

void write_text_header(Header header, const GenomePair& genomes, OutputFile& file);
void write_text_end(OutputFile& file);

/// The lines of a text file of records, without comments. A file that opens with our header must close with
/// our end marker. Several such files may be joined.
class RecordLines {
public:
    /// Reads the header, if there is one.
    explicit RecordLines(InputFile& file);

    const std::optional<Header>& header() const { return header_; }
    /// Until this is called with a genome, that side's names are collected as they come.
    void use_genomes(const GenomePair& supplied);
    GenomePair genomes() const { return {target_.genome, query_.genome}; }

    std::optional<std::string_view> next();
    void put_back() { lines_.put_back(); }
    /// Whether `# inner` has come since the last call.
    bool take_inner_mark() { return std::exchange(inner_mark_, false); }

    /// A record's place, from the seven fields that axt and segments share: 1-based, closed, and along the
    /// query's strand.
    struct Place {
        Pairing pairing;
        Interval target;
        Interval query;
    };
    Place parse_place(std::span<const std::string_view, 7> fields);
    Score parse_score(std::string_view field) const;

    [[noreturn]] void fail(std::string_view cause) const { lines_.fail(cause); }

private:
    struct Side {
        std::string_view flag;
        std::shared_ptr<Genome> collected =
            std::make_shared<Genome>(Genome::of_names());  // null once a genome is supplied
        std::shared_ptr<const Genome> genome = collected;
    };

    void read_comment(std::string_view comment);
    RecordId parse_name(Side& side, std::string_view name) const;
    Interval parse_span(const Genome::Record& record, std::string_view start, std::string_view end) const;

    LineReader lines_;
    std::optional<Header> header_;
    bool in_first_header_ = true;
    bool awaiting_end_ = false;
    bool inner_mark_ = false;
    Side target_{"--target"};
    Side query_{"--query"};
};

}  // namespace orthoweave
