#pragma once

#include <deque>
#include <shared_mutex>
#include <span>
#include <unordered_map>
#include <vector>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// A straight part of a path, with the vertices at both ends: diagonal, or along one sequence.
struct PathPiece {
    Point begin;
    Point end;
};

/// The paths of the accepted alignments in one dot plot. Two lattice paths cannot cross without sharing a
/// vertex, so an extension that avoids their vertices neither crosses them nor repeats one of their pairs.
/// Threads may look while one adds.
class Walls {
public:
    void add(std::span<const Block> blocks);

    /// How many paths have been added.
    std::size_t size() const;

    /// The pieces of the first `path_count` paths that may have a vertex in the area. Some may come twice.
    std::vector<PathPiece> pieces_in(const Rectangle& area, std::size_t path_count) const;

    bool passes_through(Point vertex) const;

private:
    /// Consecutive blocks of a path, with the gaps after them, that touch a tile.
    struct Visit {
        std::size_t path;
        std::size_t first_block;
        std::size_t last_block;
    };

    struct TileHash {
        std::size_t operator()(Point tile) const {
            return static_cast<std::size_t>(tile.target) * 0x9e3779b97f4a7c15 +
                   static_cast<std::size_t>(tile.query);
        }
    };

    template <class Visitor>
    void for_each_piece_in(const Rectangle& area, std::size_t path_count, Visitor visit) const;

    mutable std::shared_mutex mutex_;
    std::deque<std::vector<Block>> paths_;
    std::unordered_map<Point, std::vector<Visit>, TileHash> tiles_;
};

}  // namespace orthoweave
