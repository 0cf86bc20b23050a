// Aligns two files of sequences with the installed library. CMakeLists.txt, beside it, builds it.
#include <iostream>

#include "formats/sequence/sequence_file.hpp"
#include "lib/extend/extend.hpp"
#include "lib/gapped/gapalign.hpp"
#include "lib/seed/seed.hpp"

#include <memory>
#include <utility>
#include <vector>

using namespace orthoweave;

int main(int /*argc*/, char** argv) {
    const auto read = [](const char* path) {
        return std::make_shared<Genome>(read_genome(path, [](auto&) {}));
    };
    const GenomePair pair{read(argv[1]), read(argv[2])};
    auto hsps = extend_as_found(pair, {}, {}, 1, [&](auto& hits) { find_hits(pair, {}, {}, {}, hits); });
    std::vector<Alignment> alignments;
    align_hsps(pair, {}, {}, {}, source_of(std::move(hsps)), sink_into(alignments));
    for (const Alignment& found : alignments) std::cout << found.begin().target << ' ' << found.score << '\n';
}
