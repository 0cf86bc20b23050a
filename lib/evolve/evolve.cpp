#include "lib/evolve/evolve.hpp"

#include <fmt/core.h>

#include "lib/evolve/lineage.hpp"
#include "lib/evolve/rearrange.hpp"

namespace orthoweave {
namespace {

constexpr double min_old_age = 0.2;
constexpr double max_old_age = 0.35;

/// Where a piece went in a genome.
struct Placement {
    RecordId record = 0;
    Interval span;
};

Placement append_stretch(const Stretch& stretch, Strand strand, Genome& genome, std::vector<Repeat>& repeats,
                         std::vector<Region>& constrained) {
    const RecordId record = genome.size() - 1;
    const Position begin = genome[record].length;
    const Position length = std::ssize(stretch.letters);
    const bool inverted = strand == Strand::reverse;
    inverted ? genome.append(reverse_complement(stretch.letters)) : genome.append(stretch.letters);
    for (std::size_t i = 0; i < stretch.repeats.size(); ++i) {
        Repeat& repeat = repeats.emplace_back(stretch.repeats[inverted ? stretch.repeats.size() - 1 - i : i]);
        const Interval span = inverted ? on_other_strand(repeat.span, length) : repeat.span;
        repeat.record = record;
        repeat.span = {begin + span.begin, begin + span.end};
        repeat.strand = repeat.strand == strand ? Strand::forward : Strand::reverse;
    }
    for (const Interval block : inverted ? on_other_strand(stretch.constrained, length) : stretch.constrained)
        constrained.push_back({record, shifted(block, begin)});
    return {record, {begin, begin + length}};
}

/// A piece whose target half is in the genome already.
struct EvolvedPiece {
    Placement in_target;
    Stretch query;
    std::vector<Block> blocks;
    Placement in_query{};
    Stretch copy{};
    Placement of_copy{};
};

std::vector<LargeVariant> planted(const Rearrangement& plan, std::span<const EvolvedPiece> pieces) {
    std::vector<LargeVariant> events;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const Placement& source = pieces[i].in_target;
        const Strand strand = plan.pieces[i].strand_in_query;
        const auto add = [&](LargeKind kind, const Placement& place) {
            events.push_back({{{source.record, place.record, strand}, source.span, place.span}, kind});
        };
        if (strand == Strand::reverse) add(LargeKind::inversion, pieces[i].in_query);
        if (plan.pieces[i].translocated) add(LargeKind::translocation, pieces[i].in_query);
        if (plan.pieces[i].duplicated) add(LargeKind::duplication, pieces[i].of_copy);
    }
    return events;
}

}  // namespace

SimulatedPair evolve_pair(const EvolveOptions& options, const Scoring& scoring, const Context& context) {
    Random random(options.random_seed);
    const Rearrangement plan = plan_rearrangement(options, random);
    const TransposonFamilies old_families("Old", min_old_age, max_old_age, {options.gc_share, options.kappa},
                                          random);
    const Lineage target_lineage(options, "YoungT", random);
    const Lineage query_lineage(options, "YoungQ", random);

    const auto target = std::make_shared<Genome>();
    const auto query = std::make_shared<Genome>();
    SimulatedPair pair{.genomes = {target, query}};
    std::vector<EvolvedPiece> pieces;
    Position done = 0;
    for (const Rearrangement::Piece& piece : plan.pieces) {
        if (piece.record == target->size()) target->add_record(fmt::format("target{}", piece.record + 1));
        const Stretch ancestor = make_ancestor(piece.length, options, old_families, random);
        const Stretch in_target = target_lineage.descend(ancestor, random);
        Stretch in_query = query_lineage.descend(ancestor, random);
        std::vector<Block> blocks = shared_bases(in_target, in_query);
        in_query.inherited = std::vector<Block>();
        pieces.push_back({append_stretch(in_target, Strand::forward, *target, pair.target_repeats,
                                         pair.target_constrained),
                          std::move(in_query), std::move(blocks)});
        if (piece.duplicated) pieces.back().copy = query_lineage.descend(ancestor, random);
        context.progress(static_cast<double>(done += piece.length) / static_cast<double>(options.length));
    }

    for (const auto& order : plan.query_records) {
        query->add_record(fmt::format("query{}", query->size() + 1));
        for (const auto& [index, is_copy] : order) {
            if (is_copy) {
                pieces[index].of_copy = append_stretch(pieces[index].copy, Strand::forward, *query,
                                                       pair.query_repeats, pair.query_constrained);
                continue;
            }
            const Stretch stretch = std::move(pieces[index].query);
            pieces[index].in_query = append_stretch(stretch, plan.pieces[index].strand_in_query, *query,
                                                    pair.query_repeats, pair.query_constrained);
        }
    }

    pair.rearrangements = planted(plan, pieces);

    const AlignmentScorer scorer(scoring);
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        EvolvedPiece& piece = pieces[index];
        if (piece.blocks.empty()) continue;
        const Pairing pairing{piece.in_target.record, piece.in_query.record,
                              plan.pieces[index].strand_in_query};
        const Interval along_strand =
            pairing.strand == Strand::forward
                ? piece.in_query.span
                : on_other_strand(piece.in_query.span, (*query)[pairing.query].length);
        for (Block& block : piece.blocks) {
            block = {block.target + piece.in_target.span.begin, block.query + along_strand.begin,
                     block.length};
        }
        const Score score = scorer.score(piece.blocks, letters_of(piece.blocks, pair.genomes.views(pairing)));
        pair.truth.push_back({pairing, score, std::move(piece.blocks)});
    }
    return pair;
}

}  // namespace orthoweave
