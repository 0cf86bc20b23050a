#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "lib/core/alignment.hpp"
#include "lib/core/random.hpp"
#include "lib/core/stage.hpp"
#include "tests/unit/support/property.hpp"

namespace orthoweave::test {

using Records = std::vector<std::string>;

/// Within a property.
Random choose_random();
Matrix choose_matrix();

std::string random_bases(Position length, Random& random);
/// With substitutions at the given rate, and indels of up to 12 bases.
std::string mutated(const std::string& bases, double substitutions, double indels, Random& random);
/// With a few runs of lower case and of ambiguous letters.
std::string blemished(std::string bases, int runs, Random& random);

/// The records are named `prefix` and their number from 0.
std::shared_ptr<Genome> genome_of(const Records& records, const std::string& prefix = "s");
GenomePair pair_of(const Records& targets, const Records& queries);
Records letters_in(const Genome& genome);

/// A valid alignment anywhere in the genomes, with a made-up score. No record may be empty.
Alignment random_alignment(const GenomePair& genomes, Random& random);

void at_each_simd_level(const std::function<void()>& body);

/// The message of the `Error` that the body throws; empty if it throws none.
std::string error_of(const std::function<void()>& body);

class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    std::string path(const std::string& name = "") const { return folder_ / name; }
    /// Gives the path.
    std::string write(const std::string& name, const std::string& bytes) const;
    std::string read(const std::string& name) const;

private:
    std::filesystem::path folder_;
};

}  // namespace orthoweave::test
