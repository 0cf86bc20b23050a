#include "lib/variants/ends.hpp"

#include "lib/variants/strips.hpp"

namespace orthoweave::variants {

EndJudge::EndJudge(std::span<const Piece> pieces, AssemblyPair& assemblies) : assemblies_(assemblies) {
    std::vector<Region> in_target;
    std::vector<Region> in_query;
    std::map<RecordId, Position> of_target;
    std::map<RecordId, Position> of_query;
    std::map<std::pair<RecordId, RecordId>, Position> shared;
    for (const Piece& piece : pieces) {
        in_target.push_back({piece.pairing.target, piece.target});
        in_query.push_back({piece.pairing.query, piece.query});
        of_target[piece.pairing.target] += piece.pairs;
        of_query[piece.pairing.query] += piece.pairs;
        shared[{piece.pairing.target, piece.pairing.query}] += piece.pairs;
    }
    assemblies.target.set_aligned(std::move(in_target));
    assemblies.query.set_aligned(std::move(in_query));
    for (const auto& [records, pairs] : shared) {
        if (2 * pairs <= std::max(of_target[records.first], of_query[records.second])) continue;
        whole_targets_.insert(records);
        whole_queries_.insert(records.second);
    }
}

bool EndJudge::are_strangers(Pairing pairing) const {
    const auto target = whole_targets_.find(pairing.target);
    return target != whole_targets_.end() && target->second != pairing.query &&
           whole_queries_.contains(pairing.query);
}

End EndJudge::operator()(const Counterparts& stretch, Direction side) const {
    using Beyond = Assembly::Beyond;
    const Pairing pairing = stretch.pairing;
    // The tips of chromosomes change fast, and that must not make a whole arm look moved.
    const Position tolerance = stretch.target.length() / 10;
    const Beyond target = assemblies_.target.beyond(pairing.target, stretch.target, side, tolerance);
    const Beyond query =
        assemblies_.query.beyond(pairing.query, stretch.query, facing(side, pairing.strand), tolerance);
    if (target == Beyond::gap || query == Beyond::gap) return End::cut;
    if (target == query) return target == Beyond::more_sequence ? End::broken : End::terminal;
    const bool is_whole = target == Beyond::end_of_sequence ? whole_targets_.contains(pairing.target)
                                                            : whole_queries_.contains(pairing.query);
    return is_whole ? End::terminal : End::cut;
}

}  // namespace orthoweave::variants
