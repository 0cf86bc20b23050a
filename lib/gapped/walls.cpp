#include "lib/gapped/walls.hpp"

#include <mutex>

namespace orthoweave {
namespace {

constexpr int tile_bits = 10;

Point tile_of(Point vertex) { return {vertex.target >> tile_bits, vertex.query >> tile_bits}; }

Position next_tile_start(Position position) { return ((position >> tile_bits) + 1) << tile_bits; }

/// A block, then the gaps between it and the next.
template <class Visitor>
void for_each_piece(std::span<const Block> blocks, std::size_t index, Visitor visit) {
    const Point end = blocks[index].end();
    visit(PathPiece{blocks[index].begin(), end});
    if (index + 1 == blocks.size()) return;
    const Point next = blocks[index + 1].begin();
    const Point corner{next.target, end.query};
    if (corner != end) visit(PathPiece{end, corner});
    if (corner != next) visit(PathPiece{corner, next});
}

template <class Visitor>
void for_each_tile(PathPiece piece, Visitor visit) {
    const Position target_rate = piece.end.target > piece.begin.target ? 1 : 0;
    const Position query_rate = piece.end.query > piece.begin.query ? 1 : 0;
    for (Point at = piece.begin; at.target <= piece.end.target && at.query <= piece.end.query;) {
        visit(tile_of(at));
        const Position to_target_edge = next_tile_start(at.target) - at.target;
        const Position to_query_edge = next_tile_start(at.query) - at.query;
        Position steps = target_rate == 1 ? to_target_edge : to_query_edge;
        if (query_rate == 1) steps = std::min(steps, to_query_edge);
        at = {at.target + target_rate * steps, at.query + query_rate * steps};
    }
}

}  // namespace

void Walls::add(std::span<const Block> blocks) {
    const std::unique_lock lock(mutex_);
    const std::size_t path = paths_.size();
    paths_.emplace_back(blocks.begin(), blocks.end());
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        for_each_piece(blocks, index, [&](PathPiece piece) {
            for_each_tile(piece, [&](Point tile) {
                std::vector<Visit>& visits = tiles_[tile];
                if (visits.empty() || visits.back().path != path) visits.push_back({path, index, index});
                visits.back().last_block = index;
            });
        });
    }
}

std::size_t Walls::size() const {
    const std::shared_lock lock(mutex_);
    return paths_.size();
}

template <class Visitor>
void Walls::for_each_piece_in(const Rectangle& area, std::size_t path_count, Visitor visit) const {
    const auto visit_if_near = [&](PathPiece piece) {
        if (area.target.overlaps({piece.begin.target, piece.end.target + 1}) &&
            area.query.overlaps({piece.begin.query, piece.end.query + 1})) {
            visit(piece);
        }
    };
    const Point first = tile_of({area.target.begin, area.query.begin});
    const Point last = tile_of({area.target.end - 1, area.query.end - 1});
    const std::shared_lock lock(mutex_);
    for (Point tile = first; tile.target <= last.target; ++tile.target) {
        for (tile.query = first.query; tile.query <= last.query; ++tile.query) {
            const auto found = tiles_.find(tile);
            if (found == tiles_.end()) continue;
            for (const Visit& part : found->second) {
                for (std::size_t index = part.first_block; part.path < path_count && index <= part.last_block;
                     ++index) {
                    for_each_piece(paths_[part.path], index, visit_if_near);
                }
            }
        }
    }
}

std::vector<PathPiece> Walls::pieces_in(const Rectangle& area, std::size_t path_count) const {
    std::vector<PathPiece> pieces;
    if (path_count > 0)
        for_each_piece_in(area, path_count, [&](PathPiece piece) { pieces.push_back(piece); });
    return pieces;
}

bool Walls::passes_through(Point vertex) const {
    bool found = false;
    const Rectangle cell{{vertex.target, vertex.target + 1}, {vertex.query, vertex.query + 1}};
    for_each_piece_in(cell, SIZE_MAX, [&](PathPiece piece) {
        const bool diagonal = piece.begin.diagonal() == piece.end.diagonal();
        found = found || !diagonal || piece.begin.diagonal() == vertex.diagonal();
    });
    return found;
}

}  // namespace orthoweave
