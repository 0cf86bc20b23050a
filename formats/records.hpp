#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/header.hpp"
#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/alignment.hpp"
#include "lib/core/stage.hpp"

// Hits, HSPs and alignments in every format, behind one reader and one writer.
namespace orthoweave {

/// What a tool wants of its input.
struct ReadRequest {
    RecordKind kind = RecordKind::alignments;
    bool needs_genomes = false;  // false if names, and the letters that alignments carry, are enough
    bool allow_empty = false;
    /// Gives the sequences that the user supplied, once the header is known. Either may be null.
    std::function<GenomePair(const Header&)> supply = [](const Header&) { return GenomePair{}; };
    Warn warn = [](const std::string&) {};
};

class RecordReader {
public:
    virtual ~RecordReader() = default;

    /// Of another program's output, only the kind is known.
    const Header& header() const { return header_; }
    bool has_own_header() const { return has_own_header_; }
    /// A genome without bases gains names as records are read.
    virtual GenomePair genomes() const = 0;

    /// False if the target is only the names that records have used.
    bool lists_whole_target() const { return lists_whole_target_; }

    Source<Alignment> alignments() {
        return [this] { return read_alignments(); };
    }

    /// Each gives the next batch, and an empty one at the end. HSPs can be read as alignments, and the
    /// reverse is refused on opening.
    virtual std::vector<Segment> read_segments() = 0;
    virtual std::vector<Alignment> read_alignments() = 0;

protected:
    /// Throws unless the records can serve as the wanted kind.
    void check_kind(const ReadRequest& request, const InputFile& file) const;
    std::vector<Alignment> read_segments_as_alignments();

    Header header_;
    bool has_own_header_ = false;
    bool lists_whole_target_ = false;
};

/// Recognises the format by content.
std::unique_ptr<RecordReader> open_records(const std::string& path, const ReadRequest& request);

class RecordWriter {
public:
    virtual ~RecordWriter() = default;

    virtual void write(std::span<const Segment> segments);
    virtual void write(std::span<const Alignment> alignments) = 0;
    /// Writes the end marker. Without it, readers take the output for that of a failed run.
    virtual void finish() = 0;

protected:
    /// For HSPs that have been handled as alignments.
    void write_as_segments(std::span<const Alignment> alignments);
};

struct WriteRequest {
    Header header;
    GenomePair genomes;
    bool with_sequences = true;  // in a stream
};

struct RecordFormat {
    std::string_view name;
    std::vector<std::string_view> extensions;
    std::vector<RecordKind> kinds;
    std::unique_ptr<RecordWriter> (*open)(OutputFile& file, const WriteRequest& request);
};

/// Those that can hold a kind of record. The first is the stream, and the second its text form.
std::vector<const RecordFormat*> formats_for(RecordKind kind);

/// By the extension of a path, before any compression suffix. Null if it has none that we know.
const RecordFormat* format_of_path(std::string_view path);

}  // namespace orthoweave
