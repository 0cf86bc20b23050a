#include "lib/measure/ests.hpp"

#include "lib/core/columns.hpp"
#include "lib/core/depth.hpp"

namespace orthoweave {
namespace {

constexpr Position longest_deletion = 30;  // where the format does not mark introns

/// The target position across from a position of the query, which must lie within the alignment.
Position carried_over(std::span<const Block> blocks, Position query) {
    const Block& block =
        *std::ranges::partition_point(blocks, [&](const Block& b) { return b.end().query < query; });
    return block.target + std::max<Position>(query - block.query, 0);
}

}  // namespace

void EstEvidence::add(const Alignment& est) {
    const IntervalSet exons = united(target_parts(est), est.remarks.is_transcript() ? 0 : longest_deletion);
    exons_.insert(exons.begin(), exons.end());
    for (const Interval exon : exons) longest_exon_ = std::max(longest_exon_, exon.length());
    for (const Interval intron : complement(exons, est.target_span()))
        introns_[intron] = est.remarks.gene_strand;
}

void EstEvidence::add_carried_over(const EstEvidence& of_query, const Alignment& alignment,
                                   const GenomePair& genomes) {
    const Strand strand = alignment.pairing.strand;
    const auto turned = [&](Interval span) {
        return genomes.on_query_strand(span, alignment.pairing, "--query-ests");
    };
    const Interval covered = turned(alignment.query_span());
    const auto in_target = [&](Interval span) {
        const Interval along = turned(intersection(span, covered));
        return Interval{carried_over(alignment.blocks, along.begin),
                        carried_over(alignment.blocks, along.end)};
    };
    for (auto exon = of_query.exons_.lower_bound({covered.begin - of_query.longest_exon_, 0});
         exon != of_query.exons_.end() && exon->begin < covered.end; ++exon) {
        if (exon->overlaps(covered)) exons_.insert(in_target(*exon));
    }
    for (auto intron = of_query.introns_.lower_bound({covered.begin, 0});
         intron != of_query.introns_.end() && intron->first.begin < covered.end; ++intron) {
        const auto& [span, gene] = *intron;
        if (covered.contains(span))
            introns_[in_target(span)] = gene && strand == Strand::reverse ? opposite(*gene) : gene;
    }
}

IntervalSet EstEvidence::in_exons(Interval window, Position depth) const {
    std::vector<Interval> shown;
    for (const Interval exon : exons_) {
        if (!exon.empty() && exon.overlaps(window)) shown.push_back(exon);
    }
    return covered_at_least(std::move(shown), depth);
}

}  // namespace orthoweave
