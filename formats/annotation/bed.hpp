#pragma once

#include <span>

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"

namespace orthoweave {

/// Its text is valid until the next line is read.
struct BedRow {
    std::vector<std::string_view> fields;  // at least three
    Interval span;

    std::string_view sequence() const { return fields[0]; }
    std::string_view name() const { return fields.size() > 3 ? fields[3] : ""; }
    Strand strand() const {
        return fields.size() > 5 && fields[5] == "-" ? Strand::reverse : Strand::forward;
    }
};

/// Comments, and the `track` and `browser` lines of UCSC.
bool is_annotation_comment(std::string_view line);

/// The columns between tabs exactly as they stand, the empty ones too.
std::vector<std::string_view> split_at_tabs(std::string_view line);

/// The blocks that columns 10 to 12 of a row describe, or else why they describe none.
struct BedBlocks {
    std::vector<Interval> blocks;
    std::string fault;
};
BedBlocks parse_bed_blocks(const BedRow& row);

class BedReader {
public:
    explicit BedReader(LineReader& lines) : lines_(lines) {}

    /// Skips comments, and column titles before the first row.
    std::optional<BedRow> next();

    /// Of the line that was read last, which is no comment. None if it holds the column titles.
    std::optional<BedRow> parse(std::string_view line);

    /// Of the last row, in the sequence's coordinates. A row of fewer than 12 fields is one block.
    std::vector<Interval> blocks(const BedRow& row) const;
    /// Empty if the row has none.
    Interval thick_part(const BedRow& row) const;

private:
    LineReader& lines_;
    bool first_ = true;
};

void write_bed(std::span<const Region> regions, const Genome& genome, OutputFile& file);

}  // namespace orthoweave
