// Aligns two genomes, and lifts positions of the target's first sequence to the query, counting from 0.
// usage: lift TARGET QUERY POSITION...    CMakeLists.txt, beside this file, builds it.
#include <iostream>
#include <orthoweave.hpp>

using namespace orthoweave;

int main(int argc, char** argv) {
    const GenomePair pair{load_genome(argv[1]), load_genome(argv[2])};
    const Target target(pair.target, Parameters::preset(choose_preset(pair)));
    std::vector<Alignment> alignments;
    const SearchReport search = Aligner(target).align(pair.query, sink_into(alignments));
    const Net net = net_of(pair, chains_of(pair, alignments, search.parameters));
    const Liftover liftover(pair, netted_chains(net, pair), {});
    for (int i = 3; i < argc; ++i) {
        const Interval base = shifted({0, 1}, std::stoll(argv[i]));
        for (const Alignment* chain : liftover.choose(0, {&base, 1}).chains)
            std::cout << argv[i] << ' ' << (*pair.query)[chain->pairing.query].name << ' '
                      << liftover.image(*chain, base)->begin << '\n';
    }
}
