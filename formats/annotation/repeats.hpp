#pragma once

#include "formats/annotation/bed.hpp"
#include "lib/core/repeat.hpp"

namespace orthoweave {

/// Reads RepeatMasker's `.out`, with or without the columns of DateRepeats, or BED. Rows on sequences that
/// the genome lacks are skipped with a warning, but it is an error if all are.
class RepeatReader {
public:
    RepeatReader(const std::string& path, const Genome& genome, Warn warn);

    bool is_bed() const { return is_bed_; }
    std::string location() const { return lines_.location(); }
    std::optional<Repeat> next();

private:
    std::optional<Repeat> next_bed_row(std::string_view& sequence);
    std::optional<Repeat> next_out_row(std::string_view& sequence);

    InputFile file_;
    LineReader lines_{file_};
    BedReader bed_{lines_};
    const Genome& genome_;
    Warn warn_;
    bool is_bed_ = false;
    bool any_placed_ = false;
    std::uint64_t unplaced_ = 0;
    std::string first_unplaced_;
};

/// As RepeatMasker's `.out`.
void write_repeats(std::span<const Repeat> repeats, const Genome& genome, OutputFile& file);

}  // namespace orthoweave
