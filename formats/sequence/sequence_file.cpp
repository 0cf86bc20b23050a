#include "formats/sequence/sequence_file.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/sequence/fasta.hpp"
#include "formats/sequence/flat_file.hpp"
#include "formats/sequence/nib.hpp"
#include "formats/sequence/packed.hpp"
#include "formats/sequence/sizes.hpp"
#include "formats/sequence/twobit.hpp"
#include "formats/stream/frames.hpp"

namespace orthoweave {

namespace {

/// As NCBI and UCSC deliver genomes. Empty for any other file.
std::string_view archive_kind(InputFile& file) {
    constexpr std::size_t tar_mark = 257;
    const std::string_view start = file.peek(tar_mark + 8);
    if (start.starts_with("PK\3\4")) return "zip";
    const std::string_view mark = start.substr(std::min(start.size(), tar_mark), 8);
    return mark.starts_with("ustar") && mark.find('\0') != std::string_view::npos ? "tar" : "";
}

SequenceFormat read_any(InputFile& file, GenomeBuilder& builder, bool takes_sizes) {
    if (looks_like_stream(file)) file.fail("this is a stream of records, not a sequence file");
    if (const std::string_view archive = archive_kind(file); !archive.empty())
        file.fail(fmt::format("this is a {} archive; unpack it, and give the sequence file within", archive));
    if (looks_like_packed(file)) {
        read_packed(file, builder);
        return SequenceFormat::packed;
    }
    if (looks_like_twobit(file)) {
        read_twobit(file, builder);
        return SequenceFormat::twobit;
    }
    if (looks_like_nib(file)) {
        read_nib(file, builder);
        return SequenceFormat::nib;
    }
    LineReader lines(file);
    const std::string_view line = first_sequence_line(lines).value_or("");
    if (opens_flat_file(line)) {
        read_flat_file(lines, builder);
        return SequenceFormat::flat_file;
    }
    if (opens_sizes(line)) {
        if (!takes_sizes)
            lines.fail(
                fmt::format("{} is not DNA; is this a table, and not a sequence file?", excerpt(line)));
        builder.genome = read_sizes(lines);
        return SequenceFormat::sizes;
    }
    const SequenceFormat format = line.starts_with('@') ? SequenceFormat::fastq : SequenceFormat::fasta;
    read_fasta_or_fastq(lines, builder);
    return format;
}

SequenceFile read_file(const std::string& path, const SequenceRequest& request, bool takes_sizes,
                       const Warn& warn) {
    InputFile file(path);
    GenomeBuilder builder(request);
    const SequenceFormat format = read_any(file, builder, takes_sizes);
    const Genome& genome = builder.genome;
    if (builder.records_seen() == 0 && genome.size() == 0) file.fail("there is no sequence in it");
    const auto is_empty = [](const Genome::Record& record) { return record.length == 0; };
    if (const auto empty = std::ranges::count_if(genome, is_empty); empty > 0 && request.range.begin == 0) {
        warn(fmt::format("{}: record {} has no bases{}", file.name(),
                         std::ranges::find_if(genome, is_empty)->name,
                         empty == 1 ? "" : fmt::format(", nor have {} more", empty - 1)));
    }
    return {format, std::move(builder.genome), std::move(builder.sources)};
}

}  // namespace

SequenceFile read_sequences(const std::string& path, const SequenceRequest& request, const Warn& warn) {
    return read_file(path, request, false, warn);
}

Genome read_genome(const std::string& path, const Warn& warn) {
    return read_file(path, {}, false, warn).genome;
}

Genome read_genome_or_sizes(const std::string& path, const Warn& warn) {
    return read_file(path, {}, true, warn).genome;
}

}  // namespace orthoweave
