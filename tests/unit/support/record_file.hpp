#pragma once

#include <gmock/gmock.h>

#include "formats/records.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {

class RecordFile : public testing::Test {
protected:
    template <class Record>
    std::string write(const std::string& name, const WriteRequest& request,
                      const std::vector<Record>& records) {
        OutputFile file(folder.path(name));
        const auto writer = format_of_path(name)->open(file, request);
        writer->write(std::span<const Record>(records));
        writer->finish();
        file.commit();
        return folder.read(name);
    }

    RecordReader& open(const std::string& bytes, RecordKind kind, const GenomePair& supplied = {}) {
        reader = open_records(
            folder.write("in", bytes),
            {.kind = kind, .supply = [&](const Header&) { return supplied; }, .species = species});
        return *reader;
    }
    std::vector<Alignment> read_alignments(const std::string& bytes, const GenomePair& supplied = {}) {
        open(bytes, RecordKind::alignments, supplied);
        return read_all<Alignment>([&] { return reader->read_alignments(); });
    }
    std::string error(const std::string& bytes, const GenomePair& supplied = {}) {
        return error_of([&] { read_alignments(bytes, supplied); });
    }

    static GenomePair random_genomes(Random& random, Position length = 300) {
        const auto record = [&] {
            return blemished(random_bases(1 + random.below(length), random), 4, random);
        };
        return pair_of({record(), record()}, {record(), record(), record()});
    }
    static std::vector<Alignment> random_alignments(const GenomePair& genomes, Position count,
                                                    Random& random) {
        std::vector<Alignment> alignments(count);
        for (Alignment& alignment : alignments) alignment = random_alignment(genomes, random);
        return alignments;
    }

    std::vector<std::string> species;
    ScratchFolder folder;
    std::unique_ptr<RecordReader> reader;
};

}  // namespace orthoweave::test
