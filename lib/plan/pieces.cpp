#include "lib/plan/pieces.hpp"

namespace orthoweave {

std::vector<std::vector<Region>> cut_into_pieces(const Genome& genome, PieceSize size) {
    std::vector<std::vector<Region>> pieces;
    Position room = 0;
    for (RecordId id = 0; id < genome.size(); ++id) {
        for (Interval span; span.end < genome[id].length;) {
            span.begin = std::max<Position>(span.end - size.overlap, 0);
            span.end = std::min(span.begin + size.length, genome[id].length);
            if (span.length() > room) {
                pieces.emplace_back();
                room = size.length;
            }
            pieces.back().push_back({id, span});
            room -= span.length();
        }
    }
    return pieces;
}

std::vector<Interval> pack_records(const Genome& genome, Position bases) {
    std::vector<Interval> runs;
    Position room = 0;
    for (RecordId id = 0; id < genome.size(); ++id) {
        if (runs.empty() || genome[id].length > room) {
            runs.push_back({id, id});
            room = bases;
        }
        ++runs.back().end;
        room -= genome[id].length;
    }
    return runs;
}

}  // namespace orthoweave
