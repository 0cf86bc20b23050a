#include "tools/alnstats/chain_tables.hpp"

#include "formats/text/net.hpp"

namespace orthoweave {

void ChainTally::add(const Alignment& chain) {
    constexpr std::size_t listed = 10;
    ++count_;
    blocks_ += std::ssize(chain.blocks);
    pairs_ += chain.aligned_pairs();
    Point done = chain.begin();
    for (const Block& block : chain.blocks) {
        if (block.target > done.target && block.query > done.query) ++double_gaps_;
        longest_gap_ = std::max({longest_gap_, block.target - done.target, block.query - done.query});
        done = block.end();
    }
    best_.insert(std::ranges::upper_bound(best_, chain.score, std::greater(), &Outline::score),
                 {chain.score, chain.remarks.id, chain.pairing, chain.target_span(), chain.aligned_pairs()});
    if (best_.size() > listed) best_.pop_back();
}

Table ChainTally::summary() const {
    return {"chains",
            "Chains",
            {"chains", "blocks", "gaps_in_both", "longest_gap", "best_score"},
            {{count_, blocks_, double_gaps_, longest_gap_, best_.front().score}},
            true};
}

Table ChainTally::best(const GenomePair& genomes) const {
    Table table{"best_chains",
                "The best chains",
                {"id", "score", "target", "start", "end", "query", "strand", "pairs", "share_of_pairs"}};
    for (const auto& [score, id, pairing, span, pairs] : best_) {
        table.rows.push_back({id, score, (*genomes.target)[pairing.target].name, span.begin, span.end,
                              (*genomes.query)[pairing.query].name,
                              std::string(1, strand_sign(pairing.strand)), pairs, share_of(pairs, pairs_)});
    }
    return table;
}

std::vector<Table> net_tables(const Net& net, const GenomePair& genomes) {
    struct Count {
        Position fills = 0;
        Position aligned = 0;
    };
    Count all;
    std::map<std::optional<SyntenyType>, Count> by_type;
    std::map<Position, Count> by_level;
    Position longest = 0;
    for (const auto& [record, items] : net) {
        for (const NetItem& item : items) {
            if (!item.fill) continue;
            for (Count* count :
                 {&all, &by_type[item.fill->type], &by_level[static_cast<Position>(item.level / 2 + 1)]})
                *count = {count->fills + 1, count->aligned + item.fill->aligned.value_or(0)};
            longest = std::max(longest, item.span.length());
        }
    }
    const Position length = genomes.target->total_length();
    Table types{"types", "Fills by type", {"type", "fills", "aligned", "share_of_aligned"}};
    for (const auto& [type, count] : by_type)
        types.rows.push_back({std::string(type ? synteny_name(*type) : "none"), count.fills, count.aligned,
                              share_of(count.aligned, all.aligned)});
    Table levels{"levels", "Fills by level", {"level", "fills", "aligned", "share_of_aligned"}};
    for (const auto& [level, count] : by_level)
        levels.rows.push_back({level, count.fills, count.aligned, share_of(count.aligned, all.aligned)});
    return {{"summary",
             "Net",
             {"sequences", "target_length", "fills", "covered", "covered_share", "longest"},
             {{std::ssize(net), length, all.fills, all.aligned, share_of(all.aligned, length), longest}},
             true},
            types,
            levels};
}

}  // namespace orthoweave
