#include "formats/sequence/sequence_file.hpp"

#include <fmt/core.h>

#include "formats/sequence/fasta.hpp"
#include "formats/sequence/twobit.hpp"
#include "formats/stream/frames.hpp"

namespace orthoweave {

Genome read_genome(const std::string& path, const Warn& warn) {
    InputFile file(path);
    if (looks_like_stream(file)) file.fail("this is a stream of records, not FASTA, FASTQ or 2bit sequence");
    Genome genome = looks_like_twobit(file) ? read_twobit(file) : read_fasta_or_fastq(file);
    if (genome.size() == 0) file.fail("there is no sequence in it");

    const auto is_empty = [](const Genome::Record& record) { return record.length == 0; };
    if (const auto empty = std::ranges::count_if(genome, is_empty); empty > 0) {
        warn(fmt::format("{}: record {} has no bases{}", file.name(),
                         std::ranges::find_if(genome, is_empty)->name,
                         empty == 1 ? "" : fmt::format(", nor have {} more", empty - 1)));
    }
    return genome;
}

}  // namespace orthoweave
