#include "lib/variants/large.hpp"

#include <numeric>

#include "lib/core/letters.hpp"
#include "lib/variants/copies.hpp"
#include "lib/variants/layout.hpp"

namespace orthoweave::variants {
namespace {

/// What it is if so many bases of each genome stand in the same place, and do not align.
std::optional<LargeKind> kind_of_gap(Position target, Position query, Position min_size) {
    const auto [shorter, longer] = std::minmax(target, query);
    if (longer < min_size) return std::nullopt;
    if (longer - shorter < min_size || shorter >= std::max(min_size, longer / 4)) return LargeKind::diverged;
    return target > query ? LargeKind::deletion : LargeKind::insertion;
}

/// Where a piece ends, on one side in the query.
Breakend end_of(const Piece& piece, Direction query_side) {
    const Direction side = facing(query_side, piece.pairing.strand);
    return {piece.pairing.target, side == Direction::left ? piece.target.begin : piece.target.end - 1, side};
}

/// A gap between two alignments, less the bases that both genomes have at its ends.
Counterparts without_common_ends(Counterparts gap, const GenomePair& genomes) {
    if (!genomes.has_bases()) return gap;
    const SequencePair sequences = genomes.views(gap.pairing);
    Interval& target = gap.target;
    Interval query = on_strand(gap.query, gap.pairing.strand, sequences.query.length());
    const auto same = [&](Position t, Position q) {
        return !target.empty() && !query.empty() &&
               base_code(sequences.target.letters({t, t + 1})[0]) ==
                   base_code(sequences.query.letters({q, q + 1})[0]);
    };
    for (; same(target.end - 1, query.end - 1); --query.end) --target.end;
    for (; same(target.begin, query.begin); ++query.begin) ++target.begin;
    gap.query = on_strand(query, gap.pairing.strand, sequences.query.length());
    return gap;
}

class LargeCaller {
public:
    LargeCaller(const Selection& selection, const GenomePair& genomes, const CallOptions& options)
        : pieces_(selection.won),
          lost_(selection.lost),
          genomes_(genomes),
          options_(options),
          evidence_(selection, genomes, options),
          assemblies_{{*genomes.target, options.trusts_scaffolds},
                      {*genomes.query, options.trusts_scaffolds}},
          layout_(lay_out(pieces_, genomes, evidence_, options, assemblies_)),
          row_of_(pieces_.size()),
          rank_in_target_(pieces_.size()) {
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            if (layout_.group_of[i] == no_group) continue;
            rank_in_target_[i] = by_target_.size();
            by_target_.push_back(i);
            target_taken_.add(pieces_[i].pairing.target, pieces_[i].target);
            query_taken_.add(pieces_[i].pairing.query, pieces_[i].query);
        }
        by_query_ = by_target_;
        std::ranges::sort(by_query_, {}, [&](std::size_t i) { return query_place(pieces_[i]); });
    }

    LargeCalls run() {
        add_regions();
        if (genomes_.has_bases()) add_tandem_duplications();
        add_dispersed_duplications();
        for (const Seam& seam : layout_.seams) add_unaligned(seam);
        for (std::size_t i = 1; i < by_query_.size(); ++i) add_junction(by_query_[i - 1], by_query_[i]);
        LargeCalls calls{in_target_order()};
        for (const std::size_t group : layout_.group_of) calls.is_kept.push_back(group != no_group);
        return calls;
    }

private:
    static Region query_place(const Counterparts& stretch) { return {stretch.pairing.query, stretch.query}; }
    const Group& group_of(std::size_t piece) const { return layout_.groups[layout_.group_of[piece]]; }

    bool is_free(const Counterparts& gap) const {
        return total_length(target_taken_.free_within(gap.pairing.target, gap.target)) ==
                   gap.target.length() &&
               total_length(query_taken_.free_within(gap.pairing.query, gap.query)) == gap.query.length();
    }
    bool has_assembly_gap(const Counterparts& gap) const {
        return assemblies_.target.has_gap(gap.pairing.target, gap.target) ||
               assemblies_.query.has_gap(gap.pairing.query, gap.query);
    }
    bool are_in_line(std::size_t a, std::size_t b) const {
        const auto [left, right] = std::minmax(rank_in_target_[a], rank_in_target_[b]);
        return layout_.group_of[a] == layout_.group_of[b] && left + 1 == right;
    }

    /// A rearrangement is one row. A syntenic group has a row for each stretch that nothing interrupts.
    void add_regions() {
        std::map<std::size_t, std::size_t> row_of_group;
        for (std::size_t i = 0; i < by_query_.size(); ++i) {
            const std::size_t piece = by_query_[i];
            const Group& group = group_of(piece);
            if (group.kind != LargeKind::syntenic) {
                const auto [row, is_new] =
                    row_of_group.try_emplace(layout_.group_of[piece], variants_.size());
                if (is_new) variants_.push_back({group, group.kind});
                row_of_[piece] = row->second;
                continue;
            }
            if (i == 0 || !are_in_line(by_query_[i - 1], piece)) variants_.push_back({pieces_[piece]});
            variants_.back().target = hull(variants_.back().target, pieces_[piece].target);
            variants_.back().query = hull(variants_.back().query, pieces_[piece].query);
            row_of_[piece] = variants_.size() - 1;
        }
    }

    void add_tandem_duplications() {
        for (const Seam& seam : layout_.seams) {
            if (seam.at_inversion || seam.query.length() < std::max(options_.min_unique, options_.min_size) ||
                seam.target.length() >= options_.min_size || !is_free(seam) || has_assembly_gap(seam))
                continue;
            if (const auto source = tandem_source(seam, genomes_)) {
                variants_.push_back({{seam.pairing, *source, seam.query}, LargeKind::duplication});
                query_taken_.add(seam.pairing.query, seam.query);
            }
        }
    }

    /// The pieces to the left and the right of a copy, as far as its contig has any.
    std::array<std::optional<std::size_t>, 2> flanks_of(const Counterparts& copy) const {
        const auto after = std::ranges::lower_bound(by_query_, query_place(copy), {},
                                                    [&](std::size_t i) { return query_place(pieces_[i]); });
        const auto on_its_sequence = [&](std::size_t piece) {
            return pieces_[piece].pairing.query == copy.pairing.query ? std::optional(piece) : std::nullopt;
        };
        return {after == by_query_.begin() ? std::nullopt : on_its_sequence(after[-1]),
                after == by_query_.end() ? std::nullopt : on_its_sequence(*after)};
    }

    /// Whether something other than a duplication may have left the copy without a partner.
    bool is_doubtful(const Counterparts& copy, std::optional<std::size_t> left,
                     std::optional<std::size_t> right) const {
        for (const auto& flank : {left, right}) {
            if (flank && assemblies_.query.is_interrupted(copy.pairing.query,
                                                          between(pieces_[*flank].query, copy.query)))
                return true;
        }
        if (!left && !right) return true;
        // Unless the query has the original too, this is no further copy.
        const Position kept =
            copy.target.length() - total_length(target_taken_.free_within(copy.pairing.target, copy.target));
        if (2 * kept < std::min(copy.target.length(), copy.query.length())) return true;
        // Assemblers leave overlaps between contigs, and between the two ends of a circle.
        if (!left || !right)
            return !layout_.whole_queries.contains(copy.pairing.query) ||
                   copy.pairing == pieces_[left ? *left : *right].pairing;
        // The target may lack the copy only because of a gap in its assembly.
        return are_in_line(*left, *right) &&
               assemblies_.target.has_gap(pieces_[*left].pairing.target,
                                          between(pieces_[*left].target, pieces_[*right].target));
    }

    void add_dispersed_duplications() {
        for (const Counterparts& copy : dispersed_copies(lost_, query_taken_, evidence_)) {
            const auto [left, right] = flanks_of(copy);
            if (is_doubtful(copy, left, right)) continue;
            query_taken_.add(copy.pairing.query, copy.query);
            // If it lies between the same two pieces in the target, it is the original and not the copy.
            if (left && right && copy.pairing == pieces_[*left].pairing &&
                copy.pairing == pieces_[*right].pairing &&
                between(pieces_[*left].target, pieces_[*right].target).contains(copy.target))
                continue;
            const std::size_t host = left ? *left : *right;
            const bool is_turned = copy.pairing.strand != group_of(host).frame;
            variants_.push_back({copy, is_turned ? LargeKind::inverted_duplication : LargeKind::duplication,
                                 std::nullopt,
                                 end_of(pieces_[host], left ? Direction::right : Direction::left)});
        }
    }

    /// Calls what lies in a seam and belongs to no rearrangement.
    void add_unaligned(const Seam& seam) {
        const IntervalSet target = target_taken_.free_within(seam.pairing.target, seam.target);
        const IntervalSet query = query_taken_.free_within(seam.pairing.query, seam.query);
        const bool is_whole = is_free(seam);
        target_taken_.add(seam.pairing.target, seam.target);
        query_taken_.add(seam.pairing.query, seam.query);
        if (seam.at_inversion || has_assembly_gap(seam)) return;
        const auto add = [&](const Counterparts& gap) {
            if (const auto kind = kind_of_gap(gap.target.length(), gap.query.length(), options_.min_size))
                variants_.push_back({gap, *kind, row_of_[seam.strip]});
        };
        if (is_whole) return add(without_common_ends(seam, genomes_));
        const auto kind = kind_of_gap(total_length(target), total_length(query), options_.min_size);
        if (kind == LargeKind::deletion) {
            for (const Interval part : target)
                add({seam.pairing, part, {seam.query.begin, seam.query.begin}});
        } else if (kind == LargeKind::insertion) {
            for (const Interval part : query)
                add({seam.pairing, {seam.target.begin, seam.target.begin}, part});
        }
    }

    /// For two pieces that are next to each other in the query.
    void add_junction(std::size_t first, std::size_t second) {
        const Piece& a = pieces_[first];
        const Piece& b = pieces_[second];
        const Interval gap = between(a.query, b.query);
        if (a.pairing.query != b.pairing.query || are_in_line(first, second) ||
            assemblies_.query.is_interrupted(a.pairing.query, gap))
            return;
        Junction junction{end_of(a, Direction::right), end_of(b, Direction::left), a.pairing.query, gap};
        bool is_at_contig_end = false;
        for (const auto& [piece, end] :
             {std::pair(first, junction.first), std::pair(second, junction.second)}) {
            const Group& group = group_of(piece);
            const Position edge = end.side == Direction::left ? group.target.begin : group.target.end - 1;
            if (end.base == edge && group.kind == LargeKind::inversion) return;  // its own record says it
            if (end.base == edge && is_translocation(group.kind)) junction.event = row_of_[piece];
            is_at_contig_end =
                is_at_contig_end || assemblies_.target.beyond(end.record, pieces_[piece].target, end.side) !=
                                        Assembly::Beyond::more_sequence;
        }
        if (!junction.event && layout_.group_of[first] == layout_.group_of[second]) {
            // The two have closed over the place from which something left.
            const std::size_t left =
                by_target_[std::min(rank_in_target_[first], rank_in_target_[second]) + 1];
            if (is_translocation(group_of(left).kind)) junction.event = row_of_[left];
        }
        if (junction.event || !is_at_contig_end) junctions_.push_back(junction);
    }

    Structure in_target_order() {
        std::vector<std::size_t> order(variants_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](std::size_t i) {
            return std::pair(variants_[i].pairing.target, variants_[i].target.begin);
        });
        std::vector<std::size_t> new_index(order.size());
        for (std::size_t i = 0; i < order.size(); ++i) new_index[order[i]] = i;
        Structure structure{.junctions = std::move(junctions_)};
        for (const std::size_t i : order) {
            LargeVariant& variant = structure.variants.emplace_back(variants_[i]);
            if (variant.parent) variant.parent = new_index[*variant.parent];
        }
        for (Junction& junction : structure.junctions) {
            if (junction.event) junction.event = new_index[*junction.event];
        }
        return structure;
    }

    std::span<const Piece> pieces_;
    std::span<const Piece> lost_;
    const GenomePair& genomes_;
    const CallOptions& options_;
    Evidence evidence_;
    AssemblyPair assemblies_;
    Layout layout_;

    std::vector<std::size_t> row_of_;  // for each piece that is kept, its region among the variants
    std::vector<std::size_t> rank_in_target_;
    std::vector<std::size_t> by_target_;  // the pieces that are kept
    std::vector<std::size_t> by_query_;
    Claims target_taken_;  // the bases that are explained so far
    Claims query_taken_;

    std::vector<LargeVariant> variants_;
    std::vector<Junction> junctions_;
};

}  // namespace

LargeCalls call_large_variants(const Selection& selection, const GenomePair& genomes,
                               const CallOptions& options) {
    return LargeCaller(selection, genomes, options).run();
}

}  // namespace orthoweave::variants
