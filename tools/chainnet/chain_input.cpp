#include "tools/chainnet/chain_input.hpp"

#include <fmt/core.h>

#include <set>

#include "lib/chain/chain_scorer.hpp"
#include "lib/chain/chains.hpp"

namespace orthoweave {
namespace {

bool is_haplotype(std::string_view name) {
    return name.find("_hap") != std::string_view::npos || name.find("_alt") != std::string_view::npos;
}

/// What the chains are like as a whole.
struct Survey {
    double score = 0;
    double pairs = 0;
    bool has_scores = false;
    std::set<RecordId> queries;

    void add(const Alignment& chain) {
        score += static_cast<double>(chain.score);
        pairs += static_cast<double>(chain.aligned_pairs());
        has_scores = has_scores || chain.score != 0;
        queries.insert(chain.pairing.query);
    }

    /// On UCSC's scale a pair scores some tens; under minimap2 and LAST, 6 at most.
    bool has_small_scores() const { return score < 7 * pairs; }

    /// Whether such names are those of the assembly itself, as in `chr1_hap1`, and not of extras beside it.
    bool is_mostly_haplotypes(const Genome& query) const {
        std::array<Position, 2> bases{};
        for (const RecordId id : queries)
            bases[is_haplotype(query[id].name) ? 1 : 0] += std::max<Position>(query[id].length, 1);
        return bases[1] > 3 * bases[0];
    }
};

Source<Alignment> scored_afresh(Tool& tool, const GenomePair& genomes, const Source<Alignment>& chains,
                                bool had_scores) {
    const ChainScorer scorer(genomes, tool.parameters().scoring.matrix,
                             GapCosts::standard(tool.parameters().chain_gap_costs));
    AlignmentSorter sorter = tool.input().sorter(score_order(genomes));
    bool is_exact = true;
    for_each_record(chains, [&](Alignment& chain) {
        is_exact = is_exact && has_letters(chain, genomes);
        chain.score = has_letters(chain, genomes) ? scorer.score(chain) : scorer.estimate(chain);
        sorter.add(std::move(chain));
    });
    tool.note(fmt::format(
        "the input has {}, so the chains were scored {}",
        had_scores ? "no scores on UCSC's scale" : "no scores",
        is_exact ? "from their bases" : "by their lengths and gaps; --target and --query give exact scores"));
    return sorter.sorted();
}

}  // namespace

std::uint64_t read_chains(Tool& tool, const GenomePair& genomes, const ChainInputOptions& options,
                          const std::function<void(Alignment)>& take) {
    Survey survey;
    AlignmentSorter sorter = tool.input().sorter(score_order(genomes));
    for_each_record(tool.input().alignments(), [&](Alignment& chain) {
        survey.add(chain);
        sorter.add(std::move(chain));
    });
    Source<Alignment> chains = sorter.sorted();
    if (survey.has_small_scores() &&
        (!survey.has_scores || (!tool.flags().upstream() && !options.keeps_scale)))
        chains = scored_afresh(tool, genomes, chains, survey.has_scores);
    const bool is_one_haplotype = !options.takes_haplotypes && survey.is_mostly_haplotypes(*genomes.query);
    if (is_one_haplotype)
        tool.note("nearly all of the query is named *_hap* or *_alt*, so those records are used");

    std::uint64_t count = 0;
    std::uint64_t left_out = 0;
    for_each_record(chains, [&](Alignment& chain) {
        if (++count; chain.remarks.id.empty()) chain.remarks.id = std::to_string(count);
        if (options.takes_haplotypes || is_one_haplotype ||
            !is_haplotype((*genomes.query)[chain.pairing.query].name)) {
            take(std::move(chain));
        } else {
            ++left_out;
        }
    });
    if (left_out > 0)
        tool.note(fmt::format(
            "{} chains to queries named *_hap* or *_alt* were left out; --haplotypes takes them", left_out));
    return count - left_out;
}

}  // namespace orthoweave
