#include "lib/method/chaining.hpp"

#include "lib/chain/chains.hpp"

namespace orthoweave {

std::vector<Alignment> chains_of(const GenomePair& genomes, std::vector<Alignment> alignments,
                                 const Parameters& parameters, const Context& context) {
    const ChainOptions options{.gap_costs = GapCosts::standard(parameters.chain_gap_costs),
                               .min_score = parameters.min_chain_score};
    std::sort(alignments.begin(), alignments.end(), pairing_order);
    std::vector<Alignment> chains;
    make_chains(genomes, parameters.scoring.matrix, options, context.threads,
                source_of(std::move(alignments)), sink_into(chains));
    std::sort(chains.begin(), chains.end(), score_order(genomes));
    for (std::size_t i = 0; i < chains.size(); ++i) chains[i].remarks.id = std::to_string(i + 1);
    return chains;
}

Net net_of(const GenomePair& genomes, std::vector<Alignment> chains, const NetOptions& options) {
    Netter netter(genomes, options);
    for (Alignment& chain : chains) netter.add(std::move(chain));
    return netter.finish();
}

}  // namespace orthoweave
