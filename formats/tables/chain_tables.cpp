#include "formats/tables/chain_tables.hpp"

#include "formats/text/net.hpp"

namespace orthoweave {

std::vector<Table> chain_tables(const ChainTally& tally, const GenomePair& genomes) {
    if (tally.chains == 0) return {};
    Table best{"best_chains",
               "The best chains",
               {"id", "score", "target", "start", "end", "query", "strand", "pairs", "share_of_pairs"}};
    for (const auto& [score, id, pairing, span, pairs] : tally.best) {
        best.rows.push_back({id, score, (*genomes.target)[pairing.target].name, span.begin, span.end,
                             (*genomes.query)[pairing.query].name,
                             std::string(1, strand_sign(pairing.strand)), pairs,
                             share_of(pairs, tally.pairs)});
    }
    return {{"chains",
             "Chains",
             {"chains", "blocks", "gaps_in_both", "longest_gap", "best_score"},
             {{tally.chains, tally.blocks, tally.gaps_in_both, tally.longest_gap, tally.best.front().score}},
             true},
            best};
}

std::vector<Table> net_tables(const NetTally& tally, Position target_length) {
    const NetTally::Count all = tally.all;
    Table types{"types", "Fills by type", {"type", "fills", "aligned", "share_of_aligned"}};
    for (const auto& [type, count] : tally.by_type)
        types.rows.push_back({std::string(type ? synteny_name(*type) : "none"), count.fills, count.aligned,
                              share_of(count.aligned, all.aligned)});
    Table levels{"levels", "Fills by level", {"level", "fills", "aligned", "share_of_aligned"}};
    for (const auto& [level, count] : tally.by_level)
        levels.rows.push_back({level, count.fills, count.aligned, share_of(count.aligned, all.aligned)});
    return {{"summary",
             "Net",
             {"sequences", "target_length", "fills", "covered", "covered_share", "longest"},
             {{tally.sequences, target_length, all.fills, all.aligned, share_of(all.aligned, target_length),
               tally.longest}},
             true},
            types,
            levels};
}

}  // namespace orthoweave
