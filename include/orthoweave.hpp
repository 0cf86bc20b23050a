#pragma once

// The one header of the library: genomes and records in files, presets, alignment, chains, nets, lifting and
// transcripts. orthoweave-code(7) is the guide, and examples/lift.cpp beside it is a whole program.

#include <cstdio>

#include "formats/records.hpp"
#include "formats/sequence/sequence_file.hpp"
#include "lib/chain/chains.hpp"
#include "lib/core/columns.hpp"
#include "lib/core/error.hpp"
#include "lib/inner/inner.hpp"
#include "lib/liftover/liftover.hpp"
#include "lib/method/aligner.hpp"
#include "lib/method/chaining.hpp"
#include "lib/method/likeness.hpp"
#include "lib/method/presets.hpp"
#include "lib/net/subsets.hpp"
#include "lib/splice/splice.hpp"

namespace orthoweave {

/// Reads sequences in any format that the tools take, and prints any warning on standard error.
inline SharedGenome load_genome(const std::string& path) {
    const auto warn = [](const std::string& message) {
        std::fprintf(stderr, "warning: %s\n", message.c_str());
    };
    return std::make_shared<const Genome>(read_genome(path, warn));
}

}  // namespace orthoweave
